package org.refrain.appliance;

import org.refrain.common.link.Moment;

/** Tells when the forwarding thread has had next to no sleep. TCP keeps the port's queue short then, so that cannot. */
final class LoadMeter {
    private static final long PERIOD_NS = 50 * Moment.MILLISECOND;
    private static final int SPARE_PERCENT = 20;

    private long periodStartNs;
    private long sleptNs;

    LoadMeter(long nowNs) {
        periodStartNs = nowNs;
    }

    /** Takes each wait for frames, and returns whether it ends a period without spare time. */
    boolean isSaturatedAfter(long asleepNs, long awakeNs) {
        sleptNs += awakeNs - asleepNs;
        long elapsedNs = awakeNs - periodStartNs;
        if (elapsedNs < PERIOD_NS) {
            return false;
        }
        boolean saturated = sleptNs * 100 < elapsedNs * SPARE_PERCENT;
        periodStartNs = awakeNs;
        sleptNs = 0;
        return saturated;
    }
}
