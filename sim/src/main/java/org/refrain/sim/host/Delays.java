package org.refrain.sim.host;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** How long each of a series of packets or requests took. What is still on its way counts as lost. */
public final class Delays {
    private final Timers timers;
    private final List<Long> sentNs = new ArrayList<>();
    private final List<Long> delaysNs = new ArrayList<>();
    private final BitSet arrived = new BitSet();
    private int reordered;

    Delays(Timers timers) {
        this.timers = timers;
    }

    public int sent() {
        return sentNs.size();
    }

    public int arrived() {
        return delaysNs.size();
    }

    /** How many arrived after a later one. */
    public int reordered() {
        return reordered;
    }

    public double lostShare() {
        return 1 - (double) arrived() / sent();
    }

    /** The share of all that were sent. */
    public double shareWithin(Duration limit) {
        long limitNs = limit.toNanos();
        return (double) delaysNs.stream().filter(delay -> delay <= limitNs).count() / sent();
    }

    /** Among those that arrived, by nearest rank: 50 gives the median, and 100 the longest. */
    public double percentileMillis(double percent) {
        return delaysNs.stream()
                        .sorted()
                        .skip(Math.max(0, (long) Math.ceil(percent * arrived() / 100) - 1))
                        .findFirst()
                        .orElseThrow(() -> new IllegalStateException("none of " + sent() + " arrived"))
                / 1e6;
    }

    /** Returns its number. */
    int onSent() {
        sentNs.add(timers.nowNs());
        return sent() - 1;
    }

    void onArrived(int number) {
        if (!arrived.get(number)) {
            reordered += number < arrived.length() ? 1 : 0;
            arrived.set(number);
            delaysNs.add(timers.nowNs() - sentNs.get(number));
        }
    }
}
