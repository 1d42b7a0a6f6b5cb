package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * Follows the capacity of a line that is ours alone. It keeps a few milliseconds queued there: enough to know that the
 * line is busy, so that the rate of arrival is the line's. Rates are in bytes a second.
 */
final class Follower {
    static final int FRAME_BYTES = 1538;
    static final double LEAST_RATE = 1000;

    /** A thin stream cannot have queued this much, so its delay is not its own doing. */
    private static final int TAKEOVER_QUEUE_BYTES = 8 * FRAME_BYTES;

    /** A buffer that overflows may hold no more than this. */
    private static final int OVERFLOW_QUEUE_BYTES = FRAME_BYTES;

    private static final long LEAST_SPAN_NS = 60 * Moment.MILLISECOND;
    private static final int LEAST_SPAN_POINTS = 3;
    /** For the wait between acknowledgements, and for a box that is late. */
    private static final long WINDOW_SLACK_NS = 15 * Moment.MILLISECOND;

    private static final int WINDOW_SLACK_BYTES = 2 * FRAME_BYTES;
    private static final double FIRST_PROBE = 1.0 / 16;
    private static final double MOST_PROBE = 1;
    private static final double LEAST_GAIN = 0.5;
    private static final long USUAL_NS = 2 * Moment.SECOND;
    /** A sender that uses less than this of the capacity has not tried it. */
    private static final double TRIED_SHARE = 0.8;

    private final Trail trail;
    private final QueueDelay delay;
    private final LossCeiling ceiling;
    /** Since when the queue has been too long, or too short to show that the line is busy. */
    private final Moment tooLong = new Moment();

    private final Moment tooShort = new Moment();
    private long firstExcessNs;
    private double capacityBeforeExcess;
    private double capacity;
    private double usualCapacity;
    private double probe;

    Follower(Trail trail, QueueDelay delay, LossCeiling ceiling) {
        this.trail = trail;
        this.delay = delay;
        this.ceiling = ceiling;
    }

    boolean hasFoundBottleneck() {
        return capacity > 0;
    }

    double capacity() {
        return capacity;
    }

    double rate() {
        return capacity * gain();
    }

    /** If the capacity falls at once, this bounds the queue until the news is back. */
    long windowBytes() {
        long spanNs = delay.roundTripNs() + targetNs() + WINDOW_SLACK_NS + 2 * delay.jitterNs();
        return Math.round(capacity * Math.max(1, gain()) * spanNs / Moment.SECOND) + WINDOW_SLACK_BYTES;
    }

    /** A longer route raises the delay once. A bottleneck raises it on and on, until its queue overflows. */
    void watchForBottleneck(long nowNs) {
        if (!isQueueTooLong()) {
            tooLong.forget();
            return;
        }
        if (!tooLong.hasHappened()) {
            tooLong.mark(nowNs);
            firstExcessNs = delay.queueNs();
        }
        double rate = busyRate();
        boolean growing = delay.queueNs() > firstExcessNs + targetNs();
        double queueBytes = rate * delay.queueNs() / Moment.SECOND;
        boolean overflowing = trail.at(0).lost > trail.at(1).lost && queueBytes > OVERFLOW_QUEUE_BYTES;
        if (overflowing || (growing && queueBytes > TAKEOVER_QUEUE_BYTES)) {
            restart(rate);
        }
    }

    /** {@code pressed} says that frames were waiting while the trail's newest point was sent. */
    void follow(boolean pressed, long nowNs) {
        double rate = passedRate();
        usualCapacity +=
                (capacity - usualCapacity) * Math.min(1, (double) (trail.at(0).sentNs - trail.at(1).sentNs) / USUAL_NS);
        if (isQueueTooLong()) {
            shrink(pressed, nowNs);
        } else {
            tooLong.forget();
            capacity = Math.max(capacity, Math.min(rate, ceiling.rate()));
        }
        if (delay.queueNs() > busyNs()) {
            tooShort.forget();
            probe = 0;
        } else if (!pressed || rate < TRIED_SHARE * capacity) {
            tooShort.forget();
        } else {
            tooShort.markFirst(nowNs);
            // After a dip, a line is likely to return to what it was.
            probe = Math.max(probe, Math.min(MOST_PROBE, (usualCapacity / capacity - 1) / 2));
            if (tooShort.isOlderThan(delay.roundTripNs() + spanNs() / 2, nowNs)) {
                tooShort.mark(nowNs);
                probe = Math.min(MOST_PROBE, Math.max(FIRST_PROBE, 2 * probe));
            }
        }
    }

    /** Whether the queue should have gone by now, if it were ours. */
    boolean isStuck(long nowNs) {
        return tooLong.isOlderThan(responseNs() + 2 * delay.queueNs(), nowNs);
    }

    /** With {@code longerRoute}, the excess was no queue, and what was given up for it is taken back. */
    void onDrained(boolean longerRoute) {
        restart(longerRoute && tooLong.hasHappened() ? Math.max(capacity, capacityBeforeExcess) : capacity);
    }

    void restart(double newCapacity) {
        capacity = newCapacity;
        tooLong.forget();
        tooShort.forget();
    }

    /** The latest rate of arrival. */
    double passedRate() {
        return trail.at(0).passedRateSince(trail.at(trail.ageOf(spanNs(), LEAST_SPAN_POINTS)));
    }

    /** The queue to aim for. */
    long targetNs() {
        return delay.discernibleNs() + frameNs();
    }

    /** Less delay than this is no queue: a full frame takes longer to cross than the short one that set the base. */
    long busyNs() {
        return delay.discernibleNs() / 2 + frameNs();
    }

    /** The time over which a rate is measured. */
    long spanNs() {
        return Math.max(LEAST_SPAN_NS + 8 * delay.jitterNs(), delay.roundTripNs() / 4);
    }

    private long frameNs() {
        return capacity == 0 ? 0 : Math.round(FRAME_BYTES * (Moment.SECOND / capacity));
    }

    private double gain() {
        double correction = (double) (targetNs() - delay.queueNs()) / responseNs();
        return isQueueTooLong() ? Math.max(LEAST_GAIN, 1 + correction) : 1 + Math.max(0, correction) + probe;
    }

    private void shrink(boolean pressed, long nowNs) {
        if (!tooLong.hasHappened()) {
            tooLong.mark(nowNs);
            capacityBeforeExcess = capacity;
        }
        double rate = busyRate();
        if (pressed && rate > 0) {
            capacity = Math.max(LEAST_RATE, rate);
        }
    }

    /** The rate of arrival while datagrams had to queue, which is the line's. It is 0 if they have not for long enough. */
    private double busyRate() {
        int oldest = trail.ageOf(spanNs(), LEAST_SPAN_POINTS);
        int age = 0;
        while (age < oldest && delay.queuedNs(trail.at(age + 1).oneWayNs) > busyNs()) {
            age++;
        }
        Trail.Point from = trail.at(age);
        Trail.Point to = trail.at(0);
        if (age < LEAST_SPAN_POINTS || to.arrivedNs() - from.arrivedNs() < LEAST_SPAN_NS) {
            return 0;
        }
        return to.passedRateSince(from) * ceiling.passedShare(to.lossSince(from));
    }

    boolean isQueueTooLong() {
        return delay.queueNs() > targetNs() + delay.discernibleNs() / 2;
    }

    /** The time over which an error in the queue is corrected. Under two round trips, it would swing. */
    private long responseNs() {
        return 2 * delay.roundTripNs() + LEAST_SPAN_NS;
    }
}
