package org.refrain.sim.host;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.refrain.sim.link.OneWayLink;

/** The true time, which starts at 0, and the hosts' timers. */
final class Timers {
    static final long NEVER = OneWayLink.NEVER;

    /** Putting it off costs nothing, since TCP does so at each acknowledgement. */
    final class Timer {
        private final Runnable action;
        private long deadlineNs = NEVER;
        private long wakeNs = NEVER;

        private Timer(Runnable action) {
            this.action = action;
        }

        void set(long atNs) {
            deadlineNs = atNs;
            if (atNs < wakeNs) {
                wakeNs = atNs;
                wakeups.add(new Wakeup(atNs, order++, this));
            }
        }

        void cancel() {
            deadlineNs = NEVER;
        }

        boolean isSet() {
            return deadlineNs != NEVER;
        }

        private void wake() {
            wakeNs = NEVER;
            if (deadlineNs > nowNs) {
                set(deadlineNs);
            } else {
                cancel();
                action.run();
            }
        }
    }

    private record Wakeup(long atNs, long order, Timer timer) {}

    private final Queue<Wakeup> wakeups =
            new PriorityQueue<>(Comparator.comparingLong(Wakeup::atNs).thenComparingLong(Wakeup::order));
    private long order;
    private long nowNs;

    Timer newTimer(Runnable action) {
        return new Timer(action);
    }

    long nowNs() {
        return nowNs;
    }

    long nextDeadlineNs() {
        return wakeups.isEmpty() ? NEVER : wakeups.element().atNs;
    }

    void advanceTo(long timeNs) {
        nowNs = Math.max(nowNs, timeNs);
        while (nextDeadlineNs() <= nowNs) {
            Wakeup wakeup = wakeups.remove();
            if (wakeup.atNs == wakeup.timer.wakeNs) {
                wakeup.timer.wake();
            }
        }
    }
}
