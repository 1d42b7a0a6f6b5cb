package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/** A short spell at half the rate, which empties our share of the line's queue. What delay is left is not ours. */
final class Drain {
    private final Moment started = new Moment();
    private double fullRate;
    private long queueNs;
    private long lengthNs;
    private boolean open;
    private long leastNs;

    /** It takes away the queue that stands, and the margin besides. */
    void start(double rate, long standingNs, long marginNs, long nowNs) {
        started.mark(nowNs);
        fullRate = rate;
        queueNs = standingNs;
        lengthNs = 2 * (standingNs + marginNs);
        open = true;
        leastNs = Long.MAX_VALUE;
    }

    boolean isSlowing(long nowNs) {
        return started.isWithin(lengthNs, nowNs);
    }

    double slowRate() {
        return fullRate / 2;
    }

    double fullRate() {
        return fullRate;
    }

    long queueBeforeNs() {
        return queueNs;
    }

    /** Whether its result is still to come. */
    boolean isOpen() {
        return open;
    }

    boolean hasStartedWithin(long spanNs, long nowNs) {
        return started.isWithin(spanNs, nowNs);
    }

    /** Returns whether this point completes the result. */
    boolean add(Trail.Point point) {
        if (started.isOlderThan(0, point.sentNs)) {
            leastNs = Math.min(leastNs, point.oneWayNs);
        }
        open = !started.isOlderThan(lengthNs, point.sentNs);
        return !open;
    }

    long leastOneWayNs() {
        return leastNs;
    }
}
