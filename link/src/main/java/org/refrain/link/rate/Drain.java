package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/** A short spell at half the rate, which empties our share of the line's queue. What delay is left is not ours. */
final class Drain {
    static final double GAIN = 0.5;

    private final Moment started = new Moment();
    private long lengthNs;
    private boolean open;
    private long leastNs;

    void start(long newLengthNs, long nowNs) {
        started.mark(nowNs);
        lengthNs = newLengthNs;
        open = true;
        leastNs = Long.MAX_VALUE;
    }

    boolean isSlowing(long nowNs) {
        return started.isWithin(lengthNs, nowNs);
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
