package org.refrain.sim.host;

import java.time.Duration;

/** Runs an action at a fixed interval, starting at the next step of the testbed. */
final class Metronome {
    private final Timers.Timer timer;
    private final Timers timers;
    private final long intervalNs;
    private final Runnable action;

    Metronome(Timers timers, Duration interval, Runnable action) {
        if (interval.toNanos() <= 0) {
            throw new IllegalArgumentException("an interval must be positive, not " + interval);
        }
        this.timers = timers;
        this.action = action;
        intervalNs = interval.toNanos();
        timer = timers.newTimer(this::beat);
        timer.set(timers.nowNs());
    }

    void stop() {
        timer.cancel();
    }

    private void beat() {
        timer.set(timers.nowNs() + intervalNs);
        action.run();
    }
}
