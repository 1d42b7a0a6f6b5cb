package org.refrain.compressor.search;

import org.refrain.common.Internal;

/** How much of the search is given up for lack of CPU. It drops fast when work queues up, and returns slowly. */
public final class Effort {
    /** The greatest reduction. Each step halves the samples and lightens the compression. */
    public static final int MAX_REDUCTION = 2;

    private static final long BEHIND_NS = 5_000_000;
    private static final long STEP_DOWN_NS = 300_000_000;
    private static final long STEP_UP_NS = 1_000_000_000;

    private int reduction;
    private boolean behind;
    private long behindSinceNs;
    private long calmSinceNs;
    private long lastCallNs;

    /** Takes how long the work now in hand has waited. A burst that clears by itself changes nothing. */
    public void onBacklog(long lagNs, long nowNs) {
        // Work that arrived after the last call found the queue empty: it waited for the scheduler, not for us.
        boolean queued = nowNs - lagNs - lastCallNs <= 0;
        lastCallNs = nowNs;
        if (lagNs < BEHIND_NS || !queued) {
            behind = false;
            onIdle(nowNs);
            return;
        }
        calmSinceNs = nowNs;
        if (!behind) {
            behind = true;
            behindSinceNs = nowNs;
        } else if (nowNs - behindSinceNs >= STEP_DOWN_NS) {
            reduction = Math.min(MAX_REDUCTION, reduction + 1);
            behindSinceNs = nowNs;
        }
    }

    /** Drops a step at once, for a caller that has had no time to spare for a while. */
    @Internal
    public void onSaturated(long nowNs) {
        reduction = Math.min(MAX_REDUCTION, reduction + 1);
        calmSinceNs = nowNs;
    }

    /** Restores the effort that the time since the last backlog has earned. */
    public void onIdle(long nowNs) {
        if (reduction > 0 && nowNs - calmSinceNs >= STEP_UP_NS) {
            reduction = (int) Math.max(0, reduction - (nowNs - calmSinceNs) / STEP_UP_NS);
            calmSinceNs = nowNs;
        }
    }

    /** 0 at full effort, up to {@link #MAX_REDUCTION}. */
    public int reduction() {
        return reduction;
    }
}
