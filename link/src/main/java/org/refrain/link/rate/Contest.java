package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * Holds a share of a line whose queue others' TCP keeps full, where yielding to delay would starve us. The window then
 * moves as one CUBIC flow's does (RFC 9438). A contest begins on suspicion, and ends when drains show the queue to be ours.
 */
final class Contest {
    private static final double CUBIC_SCALE = 0.4 * Follower.FRAME_BYTES;
    private static final double BETA = 0.7;
    private static final double RENO_GAIN = 3 * (1 - BETA) / (1 + BETA) * Follower.FRAME_BYTES;
    private static final double LEAST_WINDOW_BYTES = 8 * Follower.FRAME_BYTES;
    private static final double SUSPECT_SHARE = 0.55;
    /** A line that slows down during a drain leaves a queue too. */
    private static final int SHARED_DRAINS_TO_CONFIRM = 2;
    /** A rival that has just backed off leaves none, unless the queue was long. */
    private static final int EMPTY_DRAINS_TO_END = 3;

    private static final long LEAST_REST_NS = Moment.SECOND;
    private static final long MOST_REST_NS = 30 * Moment.SECOND;

    private final Moment started = new Moment();
    private final Moment ended = new Moment();
    private final Moment reduced = new Moment();
    private final Moment foreignDelay = new Moment();
    private boolean suspicious;
    private int sharedDrains;
    private int emptyDrains;
    /** A line whose capacity swings raises false suspicions, so each makes the wait for the next longer. */
    private long restNs = LEAST_REST_NS;

    private double bestCapacity;
    private double peakBytes;
    private double renoBytes;
    private double secondsPastPeak;
    private long lastNs;

    boolean isOn() {
        return started.hasHappened();
    }

    /** Takes the capacity while no contest is on, and starts one if that has collapsed or delay keeps coming from elsewhere. */
    void consider(double capacity, long roundTripNs, long nowNs) {
        bestCapacity = Math.max(bestCapacity, capacity);
        if ((suspicious || capacity < SUSPECT_SHARE * bestCapacity) && !ended.isWithin(restNs, nowNs)) {
            started.mark(nowNs);
            reduced.mark(nowNs);
            sharedDrains = 0;
            emptyDrains = 0;
            peakBytes = Math.max(LEAST_WINDOW_BYTES, 2 * capacity * roundTripNs / Moment.SECOND);
            renoBytes = peakBytes;
            secondsPastPeak = 0;
            lastNs = nowNs;
        }
        suspicious = false;
    }

    /** A drain outside a contest left delay behind. Once, that is a longer route. */
    void onForeignDelay(long nowNs) {
        suspicious = foreignDelay.isWithin(3 * QueueDelay.EPOCH_NS, nowNs);
        foreignDelay.mark(nowNs);
    }

    /** Takes an acknowledgement during a contest. */
    void onAck(boolean lost, long sentNs, boolean pressed, long roundTripNs, long nowNs) {
        if (lost && reduced.isOlderThan(roundTripNs / 2, sentNs)) {
            reduced.mark(nowNs);
            peakBytes = windowBytes();
            renoBytes = BETA * peakBytes;
            secondsPastPeak = -Math.cbrt((1 - BETA) * peakBytes / CUBIC_SCALE);
        } else if (pressed && isConfirmed()) {
            long elapsedNs = Math.min(nowNs - lastNs, roundTripNs);
            secondsPastPeak += (double) elapsedNs / Moment.SECOND;
            renoBytes += RENO_GAIN * elapsedNs / Math.max(1, roundTripNs);
        }
        lastNs = nowNs;
    }

    double windowBytes() {
        return Math.max(
                LEAST_WINDOW_BYTES, Math.max(renoBytes, peakBytes + CUBIC_SCALE * Math.pow(secondsPastPeak, 3)));
    }

    boolean isDrainDue(Drain drain, long roundTripNs, long nowNs) {
        long gapNs = isConfirmed() ? Math.max(2 * Moment.SECOND, 10 * roundTripNs) : 4 * roundTripNs;
        return started.isOlderThan(4 * roundTripNs, nowNs) && !drain.hasStartedWithin(gapNs, nowNs);
    }

    /** Takes the result of a drain during a contest, and the rate that we got. */
    void onDrained(boolean emptied, boolean wasLong, double rate, long nowNs) {
        emptyDrains = emptied ? emptyDrains + 1 : 0;
        sharedDrains += emptied ? 0 : 1;
        if (emptied && (wasLong || !isConfirmed() || emptyDrains == EMPTY_DRAINS_TO_END)) {
            restNs = Math.min(MOST_REST_NS, started.isWithin(MOST_REST_NS, nowNs) ? 2 * restNs : LEAST_REST_NS);
            bestCapacity = (bestCapacity + rate) / 2;
            started.forget();
            ended.mark(nowNs);
        }
    }

    private boolean isConfirmed() {
        return sharedDrains >= SHARED_DRAINS_TO_CONFIRM;
    }
}
