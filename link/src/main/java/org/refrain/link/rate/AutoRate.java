package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * Finds the line's rate and follows it. It starts unlimited, and takes over when a queue grows on the line. From then on
 * it keeps a few milliseconds queued there: enough to know that the line is busy, so that the rate of arrival is the
 * line's. Rates are in bytes a second.
 */
final class AutoRate implements RateController {
    private static final int FRAME_BYTES = 1538;
    private static final double LEAST_RATE = 2000;
    /** A thin stream cannot have queued this much, so its delay is not its own doing. */
    private static final int TAKEOVER_QUEUE_BYTES = 8 * FRAME_BYTES;

    private static final long LEAST_SPAN_NS = 60 * Moment.MILLISECOND;
    private static final int LEAST_SPAN_POINTS = 3;
    /** For the wait between acknowledgements, and for a box that is late. */
    private static final long WINDOW_SLACK_NS = 15 * Moment.MILLISECOND;

    private static final int WINDOW_SLACK_BYTES = 3 * FRAME_BYTES;
    private static final double FIRST_PROBE = 1.0 / 16;
    private static final double MOST_PROBE = 1;

    private final Trail trail = new Trail();
    private final QueueDelay delay = new QueueDelay(trail);
    private final LossCeiling ceiling = new LossCeiling();
    private final Drain drain = new Drain();
    private final Moment heldBack = new Moment();
    /** Since when the queue has been too long, or too short to show that the line is busy. */
    private final Moment tooLong = new Moment();

    private final Moment tooShort = new Moment();
    private long firstExcessNs;
    private double capacityBeforeExcess;
    /** 0 until a bottleneck is found. */
    private double capacity;

    private double gain = 1;
    private double probe;

    @Override
    public long bitsPerSecond(long nowNs) {
        double rate = Math.min(ceiling.rate(), capacity == 0 ? LossCeiling.NONE : capacity * gain);
        if (rate == LossCeiling.NONE) {
            return UNLIMITED;
        }
        return Math.round(Byte.SIZE * Math.max(LEAST_RATE, drain.isSlowing(nowNs) ? capacity * Drain.GAIN : rate));
    }

    @Override
    public long windowBytes() {
        if (capacity == 0) {
            return Long.MAX_VALUE;
        }
        long spanNs = delay.roundTripNs() + targetNs() + WINDOW_SLACK_NS + 2 * delay.jitterNs();
        return Math.round(capacity * Math.max(1, gain) * spanNs / Moment.SECOND) + WINDOW_SLACK_BYTES;
    }

    @Override
    public void onAck(AckSample sample) {
        if (!trail.add(sample)) {
            return;
        }
        long nowNs = sample.nowNs;
        delay.add(sample);
        boolean pressed = heldBack.isWithin(nowNs - sample.sentNs + spanNs(), nowNs);
        ceiling.add(trail, delay.roundTripNs(), pressed, nowNs);
        if (capacity == 0) {
            watchForBottleneck(nowNs);
        } else if (drain.isOpen()) {
            awaitDrain();
        } else {
            follow(pressed, nowNs);
        }
        double correction = (double) (targetNs() - delay.queueNs()) / responseNs();
        gain = isQueueTooLong() ? Math.max(Drain.GAIN, 1 + correction) : 1 + Math.max(0, correction) + probe;
    }

    @Override
    public void onHeldBack(long nowNs) {
        heldBack.mark(nowNs);
    }

    /** Once the rate is ours, the hosts see congestion in our queue. */
    @Override
    public boolean isCongested(long nowNs) {
        return false;
    }

    /** A longer route raises the delay once. A bottleneck raises it on and on, until its queue overflows. */
    private void watchForBottleneck(long nowNs) {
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
        if (growing && rate * delay.queueNs() / Moment.SECOND > TAKEOVER_QUEUE_BYTES) {
            capacity = rate;
            tooLong.forget();
        }
    }

    private void follow(boolean pressed, long nowNs) {
        double rate = trail.at(0).passedRateSince(trail.at(trail.ageOf(spanNs(), LEAST_SPAN_POINTS)));
        if (isQueueTooLong()) {
            shrink(pressed, nowNs);
        } else {
            tooLong.forget();
            capacity = Math.min(Math.max(capacity, rate), Math.max(LEAST_RATE, ceiling.rate() * 1.25));
        }
        if (delay.queueNs() > targetNs() / 2) {
            tooShort.forget();
            probe = 0;
        } else if (!pressed || rate < 0.8 * capacity) {
            tooShort.forget();
        } else {
            tooShort.markFirst(nowNs);
            if (tooShort.isOlderThan(delay.roundTripNs() + spanNs() / 2, nowNs)) {
                tooShort.mark(nowNs);
                probe = Math.min(MOST_PROBE, Math.max(FIRST_PROBE, 2 * probe));
            }
        }
        boolean stuck = tooLong.isOlderThan(responseNs() + 2 * delay.queueNs(), nowNs);
        if (pressed && (stuck || !drain.hasStartedWithin(QueueDelay.EPOCH_NS, nowNs))) {
            drain.start(2 * (delay.queueNs() + targetNs()), nowNs);
        }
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

    private void awaitDrain() {
        if (drain.add(trail.at(0))) {
            long leftNs = delay.queuedNs(drain.leastOneWayNs());
            if (leftNs > targetNs() / 2) {
                boolean flat = delay.queueNs() - leftNs < targetNs();
                delay.rebase(drain.leastOneWayNs());
                if (tooLong.hasHappened() && flat) {
                    capacity = Math.max(capacity, capacityBeforeExcess);
                }
            }
            tooLong.forget();
            tooShort.forget();
        }
    }

    /** The rate of arrival while datagrams had to queue, which is the line's. It is 0 if they have not for long enough. */
    private double busyRate() {
        int oldest = trail.ageOf(spanNs(), LEAST_SPAN_POINTS);
        int age = 0;
        while (age < oldest && delay.queuedNs(trail.at(age + 1).oneWayNs) > targetNs() / 2) {
            age++;
        }
        Trail.Point from = trail.at(age);
        Trail.Point to = trail.at(0);
        if (age < LEAST_SPAN_POINTS || to.arrivedNs() - from.arrivedNs() < LEAST_SPAN_NS) {
            return 0;
        }
        return to.passedRateSince(from) * ceiling.passedShare(to.lossSince(from));
    }

    private boolean isQueueTooLong() {
        return delay.queueNs() > targetNs() * 3 / 2;
    }

    /** A full frame takes longer than the short one that set the base. */
    private long targetNs() {
        return delay.discernibleNs() + (capacity == 0 ? 0 : Math.round(2 * FRAME_BYTES * (Moment.SECOND / capacity)));
    }

    /** The time over which a rate is measured. */
    private long spanNs() {
        return Math.max(LEAST_SPAN_NS + 8 * delay.jitterNs(), delay.roundTripNs() / 4);
    }

    /** The time over which an error in the queue is corrected. Under two round trips, it would swing. */
    private long responseNs() {
        return 2 * delay.roundTripNs() + LEAST_SPAN_NS;
    }
}
