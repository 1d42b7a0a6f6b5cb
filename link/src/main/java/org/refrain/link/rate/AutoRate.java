package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * Finds the line's rate. It starts unlimited. When a queue grows on the line the {@link Follower} takes over, or a {@link
 * Contest} if others keep that queue full; a {@link Drain} tells which. A {@link LossCeiling} caps them all.
 */
final class AutoRate implements RateController {
    /** Frames that go outside the link bring no acknowledgements, and a rate that is not followed must not bind. */
    private static final long BLIND_NS = 4 * Moment.SECOND;
    /** In a contest the window sets the pace, and the rate only smooths it. */
    private static final double CONTEST_GAIN = 1.25;

    private final Trail trail = new Trail();
    private final QueueDelay delay = new QueueDelay(trail);
    private final LossCeiling ceiling = new LossCeiling();
    private final Follower follower = new Follower(trail, delay, ceiling);
    private final Contest contest = new Contest();
    private final Drain drain = new Drain();
    private final Moment heldBack = new Moment();
    private final Moment heldBackUnheard = new Moment();
    private long heardNs;

    @Override
    public long bitsPerSecond(long nowNs) {
        double rate = Math.min(ceiling.rate(), rate(nowNs));
        return rate == LossCeiling.NONE || heldBackUnheard.isOlderThan(BLIND_NS, nowNs)
                ? UNLIMITED
                : Math.round(Byte.SIZE * Math.max(Follower.LEAST_RATE, rate));
    }

    @Override
    public long windowBytes() {
        if (!follower.hasFoundBottleneck()) {
            return Long.MAX_VALUE;
        }
        if (!contest.isOn()) {
            return follower.windowBytes();
        }
        // Half the rate drains nothing if the capacity falls meanwhile, but a window with no room for a queue does.
        return Math.round(
                drain.isSlowing(heardNs)
                        ? drain.fullRate() * (delay.roundTripNs() + delay.discernibleNs()) / Moment.SECOND
                                + 2 * Follower.FRAME_BYTES
                        : contest.windowBytes());
    }

    @Override
    public long stallNs() {
        return delay.stallNs();
    }

    @Override
    public void onAck(AckSample sample) {
        if (!trail.add(sample)) {
            return;
        }
        long nowNs = sample.nowNs;
        heardNs = nowNs;
        delay.add(sample);
        heldBackUnheard.forget();
        boolean pressed = heldBack.isWithin(nowNs - sample.sentNs + follower.spanNs(), nowNs);
        ceiling.add(trail, delay.roundTripNs(), pressed, nowNs);
        if (!follower.hasFoundBottleneck()) {
            follower.watchForBottleneck(nowNs);
        } else if (contest.isOn()) {
            compete(pressed, nowNs);
        } else if (!drain.isOpen()) {
            follow(pressed, nowNs);
        } else if (drain.add(trail.at(0))) {
            learnBase(nowNs);
        }
    }

    @Override
    public void onHeldBack(long nowNs) {
        heldBack.mark(nowNs);
        heldBackUnheard.markFirst(nowNs);
    }

    /** The hosts see congestion in our own queue, as soon as the line's is long enough to overflow. */
    @Override
    public boolean isCongested(long nowNs) {
        return false;
    }

    @Override
    public boolean isOverrun(long nowNs) {
        return delay.isLong() || ceiling.isOnTrial();
    }

    private double rate(long nowNs) {
        if (!follower.hasFoundBottleneck()) {
            return LossCeiling.NONE;
        }
        if (drain.isSlowing(nowNs)) {
            return drain.slowRate();
        }
        return contest.isOn()
                ? CONTEST_GAIN * contest.windowBytes() * Moment.SECOND / loadedRoundTripNs()
                : follower.rate();
    }

    private void follow(boolean pressed, long nowNs) {
        follower.follow(pressed, nowNs);
        if (!pressed) {
            return;
        }
        if (follower.isStuck(nowNs) || !drain.hasStartedWithin(QueueDelay.EPOCH_NS, nowNs)) {
            drain.start(follower.capacity(), delay.queueNs(), follower.targetNs(), nowNs);
        } else if (!follower.isQueueTooLong()) {
            contest.consider(follower.capacity(), delay.roundTripNs() + follower.targetNs(), nowNs);
        }
    }

    private void learnBase(long nowNs) {
        long leftNs = delay.queuedNs(drain.leastOneWayNs());
        boolean foreign = leftNs > follower.busyNs();
        follower.onDrained(foreign && delay.queueNs() - leftNs < follower.targetNs());
        if (foreign) {
            delay.rebase(drain.leastOneWayNs());
            contest.onForeignDelay(nowNs);
        }
    }

    private void compete(boolean pressed, long nowNs) {
        Trail.Point point = trail.at(0);
        contest.onAck(point.lost > trail.at(1).lost, point.sentNs, pressed, loadedRoundTripNs(), nowNs);
        if (!drain.isOpen()) {
            if (contest.isDrainDue(drain, loadedRoundTripNs(), nowNs)) {
                drain.start(follower.passedRate(), delay.queueNs(), delay.discernibleNs() / 2, nowNs);
            }
        } else if (drain.add(point)) {
            long leftNs = delay.queuedNs(drain.leastOneWayNs());
            boolean emptied = leftNs < drain.queueBeforeNs() / 5 + delay.discernibleNs() / 2;
            contest.onDrained(emptied, drain.queueBeforeNs() > 2 * delay.roundTripNs(), drain.fullRate(), nowNs);
            follower.restart(Math.max(Follower.LEAST_RATE, drain.fullRate()));
        }
    }

    private long loadedRoundTripNs() {
        return Math.max(Moment.MILLISECOND, delay.roundTripNs() + delay.queueNs());
    }
}
