package org.refrain.endhost.proxy;

import java.util.function.LongSupplier;
import org.refrain.compressor.search.Effort;

/**
 * Lowers a link's effort while encoding takes over half of the time, when the CPU and not the line limits its speed.
 * The clock is wall time, so that a host that is busy with other work counts as load too.
 */
final class CpuLoad {
    private static final int TIME_SHARE = 2;
    private static final long MAX_OVERRUN_NS = 20_000_000;

    private final LongSupplier clockNs;
    private final Effort effort = new Effort();
    private long startNs;
    private long overrunNs;

    CpuLoad(LongSupplier clockNs) {
        this.clockNs = clockNs;
        startNs = clockNs.getAsLong();
    }

    void beginWork() {
        long nowNs = clockNs.getAsLong();
        overrunNs = Math.max(0, Math.min(MAX_OVERRUN_NS, overrunNs - (nowNs - startNs)));
        startNs = nowNs;
        effort.onBacklog(overrunNs, nowNs);
    }

    void endWork() {
        overrunNs += TIME_SHARE * (clockNs.getAsLong() - startNs);
    }

    /** As {@link Effort#reduction}. */
    int reduction() {
        return effort.reduction();
    }

    boolean isHigh() {
        return reduction() > 0;
    }
}
