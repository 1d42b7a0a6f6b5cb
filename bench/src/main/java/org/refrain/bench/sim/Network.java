package org.refrain.bench.sim;

import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.OneWayLink;

/** A near box and a far box on one WAN segment, and the clock that they share. */
public final class Network implements AutoCloseable {
    public final Box near;
    public final Box far;
    public final OneWayLink forward;
    public final OneWayLink backward;
    /** Sees each frame as the near box sends it, and returns whether it enters the link. */
    public Predicate<Frame> forwardGate = frame -> true;

    public Predicate<Frame> backwardGate = frame -> true;

    private long nowNs;
    private long timerNs;
    private long framesTaken;

    public Network(long seed, LinkShape shape) {
        SplittableRandom random = new SplittableRandom(seed);
        // The boxes must not depend on where their clock starts.
        nowNs = random.nextLong(-1L << 50, 1L << 50);
        timerNs = nowNs;
        // The link's luck is its own, so that its shape changes none of the boxes' choices.
        SplittableRandom luck = new SplittableRandom(~seed);
        forward = new OneWayLink(shape, luck.nextLong(), nowNs);
        backward = new OneWayLink(shape, luck.nextLong(), nowNs);
        near = new Box(0x02_00_00_00_00_0AL, random, frame -> carry(frame, forwardGate, forward));
        far = new Box(0x02_00_00_00_00_0BL, random, frame -> carry(frame, backwardGate, backward));
    }

    /** Starts both boxes, and gives them time for the handshake. */
    public Network start() {
        near.start();
        far.start();
        run(3 * Moment.SECOND);
        return this;
    }

    /** Offers a frame to a box's LAN port. A box that is not running loses it. */
    public void offer(Box box, Frame frame) {
        if (box.isRunning()) {
            framesTaken++;
            box.node().onLanFrame(frame, nowNs);
        }
    }

    long framesTaken() {
        return framesTaken;
    }

    public void run(long spanNs) {
        long endNs = nowNs + spanNs;
        timerNs = nowNs;
        for (long next = nowNs; next <= endNs; next = nextEventNs()) {
            nowNs = Math.max(nowNs, next);
            forward.poll(nowNs, frame -> arrive(frame, far));
            backward.poll(nowNs, frame -> arrive(frame, near));
            timerNs = Math.min(tick(near), tick(far));
        }
        nowNs = endNs;
    }

    /** Gives both directions the shape. */
    public void reshape(LinkShape shape) {
        forward.reshape(shape, nowNs);
        backward.reshape(shape, nowNs);
    }

    public long nowNs() {
        return nowNs;
    }

    /** The near box's view of the forward direction. */
    public DirectionStatus sender() {
        return near.node().outboundStatus(nowNs);
    }

    /** The far box's view of it. */
    public DirectionStatus receiver() {
        return far.node().inboundStatus(nowNs);
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }

    private void carry(Frame frame, Predicate<Frame> gate, OneWayLink link) {
        if (gate.test(frame)) {
            link.offer(frame, nowNs);
        }
    }

    private void arrive(Frame frame, Box box) {
        if (box.isRunning()) {
            box.node().onWanFrame(frame, nowNs);
        }
    }

    private long tick(Box box) {
        return box.isRunning() ? box.node().onTick(nowNs) : Half.NEVER;
    }

    private long nextEventNs() {
        return Math.min(timerNs, Math.min(forward.nextDeadlineNs(), backward.nextDeadlineNs()));
    }
}
