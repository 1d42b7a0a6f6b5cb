package org.refrain.appliance;

import org.refrain.common.Internal;
import org.refrain.common.link.Moment;

/** Tells when a forwarding thread has had next to no sleep. TCP keeps the port's queue short then, so that cannot. */
@Internal
public final class LoadMeter {
    private static final long PERIOD_NS = 50 * Moment.MILLISECOND;
    private static final int THREAD_SPARE_PERCENT = 20;

    private final int sparePercent;
    private long periodStartNs;
    private long sleptNs;

    public LoadMeter(long nowNs) {
        this(THREAD_SPARE_PERCENT, nowNs);
    }

    /** For one of a thread's jobs, which counts as busy once it leaves less than this share of the time to the others. */
    public LoadMeter(int sparePercent, long nowNs) {
        this.sparePercent = sparePercent;
        periodStartNs = nowNs;
    }

    /** Takes each wait for frames, and returns whether it ends a period without spare time. */
    public boolean isSaturatedAfter(long asleepNs, long awakeNs) {
        sleptNs += awakeNs - asleepNs;
        long elapsedNs = awakeNs - periodStartNs;
        if (elapsedNs < PERIOD_NS) {
            return false;
        }
        boolean saturated = sleptNs * 100 < elapsedNs * sparePercent;
        periodStartNs = awakeNs;
        sleptNs = 0;
        return saturated;
    }
}
