package org.refrain.sim.host;

import java.util.random.RandomGenerator;

/**
 * A box's view of the testbed's time.
 *
 * @param drift how much faster it runs: 1e-4 is 100 parts in a million, a poor crystal
 */
public record Clock(long offsetNs, double drift) {
    private static final long MOST_OFFSET_NS = 1L << 50;
    private static final double MOST_DRIFT = 1e-4;

    static Clock random(RandomGenerator random) {
        return new Clock(random.nextLong(-MOST_OFFSET_NS, MOST_OFFSET_NS), random.nextDouble(-MOST_DRIFT, MOST_DRIFT));
    }

    public long read(long trueNs) {
        return offsetNs + trueNs + (long) (trueNs * drift);
    }

    /** The true time, from now on, at which this clock has reached the deadline. */
    long reaches(long deadlineNs, long trueNowNs) {
        if (deadlineNs > Timers.NEVER / 2) {
            return Timers.NEVER;
        }
        if (deadlineNs <= read(trueNowNs)) {
            return trueNowNs;
        }
        long trueNs = (long) ((deadlineNs - offsetNs) / (1 + drift));
        while (read(trueNs) < deadlineNs) {
            trueNs++;
        }
        return trueNs;
    }
}
