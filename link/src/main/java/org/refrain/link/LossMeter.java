package org.refrain.link;

import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** A share of loss: its totals, and an average over the latest few hundred. */
final class LossMeter {
    private static final double MEMORY = 512;
    /** After a quiet time, what was measured says little. */
    private static final long STALE_NS = 60 * Moment.SECOND;

    private final Counters counters;
    private final Counter all;
    private final Counter lost;
    private final Moment lastLoss = new Moment();
    private double recent;
    private double recentLost;

    LossMeter(Counters counters, Counter all, Counter lost) {
        this.counters = counters;
        this.all = all;
        this.lost = lost;
    }

    void add(long count, long ofThemLost, long nowNs) {
        counters.add(all, count);
        counters.add(lost, ofThemLost);
        double kept = MEMORY / (MEMORY + count);
        recent = recent * kept + count;
        recentLost = recentLost * kept + ofThemLost;
        if (ofThemLost > 0) {
            lastLoss.mark(nowNs);
        }
    }

    double share(long nowNs) {
        return hasLostWithin(STALE_NS, nowNs) ? recentLost / recent : 0;
    }

    long millionths(long nowNs) {
        return Math.round(share(nowNs) * 1e6);
    }

    boolean hasLostWithin(long spanNs, long nowNs) {
        return lastLoss.isWithin(spanNs, nowNs);
    }
}
