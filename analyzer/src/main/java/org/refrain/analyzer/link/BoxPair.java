package org.refrain.analyzer.link;

import java.util.SplittableRandom;
import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** Two real nodes, the wires between them and their clock. Models are trained in the calling thread. */
@Internal
public final class BoxPair implements AutoCloseable {
    private static final long CONNECT_LIMIT_NS = 600 * Moment.SECOND;
    private static final long DRAIN_NS = 30 * Moment.SECOND;
    /** Longer than a box waits before it acknowledges. */
    private static final long LAST_ANSWER_NS = 300 * Moment.MILLISECOND;

    private final int protocol;
    private final boolean bothWays;
    private final long roundTripNs;
    private final Wire forward;
    private final Wire backward;
    private final SimulatedBox near;
    private final SimulatedBox far;
    private final Greetings nearHosts = new Greetings();
    private final Greetings farHosts = new Greetings();
    private final FrameSink toNear;
    private final FrameSink toFar;
    private long nowNs;
    private long timerNs;

    private BoxPair(BoxSetup setup, boolean bothWays, Impairments wan, long seed, FrameSink nearLan, FrameSink farLan) {
        this.bothWays = bothWays;
        protocol = setup.protocol();
        roundTripNs = 2 * wan.delayNs();
        SplittableRandom random = new SplittableRandom(seed);
        forward = new Wire(wan, random);
        backward = new Wire(wan, random);
        Role nearRole = bothWays ? Role.BRIDGE : Role.COMPRESSOR;
        Role farRole = bothWays ? Role.BRIDGE : Role.DECOMPRESSOR;
        near = new SimulatedBox(setup, nearRole, 0, random, nearLan, frame -> forward.put(frame, nowNs));
        far = new SimulatedBox(setup, farRole, 1, random, farLan, frame -> backward.put(frame, nowNs));
        toNear = frame -> near.node().onWanFrame(frame, nowNs);
        toFar = frame -> far.node().onWanFrame(frame, nowNs);
    }

    public static BoxPair ofBridges(BoxSetup setup, Impairments wan, long seed, FrameSink nearLan, FrameSink farLan) {
        return new BoxPair(setup, true, wan, seed, nearLan, farLan);
    }

    /** A compressor at the near end, and a decompressor at the far one. */
    public static BoxPair oneWay(BoxSetup setup, Impairments wan, long seed, FrameSink farLan) {
        return new BoxPair(setup, false, wan, seed, frame -> {}, farLan);
    }

    public SimulatedBox near() {
        return near;
    }

    public SimulatedBox far() {
        return far;
    }

    /** Runs the handshake, whose bytes are not counted. */
    public void connect() {
        while (!(isUp(near) && (!bothWays || isUp(far))) && nowNs < CONNECT_LIMIT_NS) {
            run(nextEventNs() - nowNs);
        }
        awaitLastAnswers();
        near.startCounting();
        far.startCounting();
    }

    /** Hands a box a frame from its LAN. It may wait to share a datagram until the clock next runs. */
    public void offer(SimulatedBox from, Frame frame) {
        Frame greeting = protocol == 1 ? null : (from == near ? farHosts : nearHosts).before(frame, nowNs);
        if (greeting != null) {
            (from == near ? far : near).node().onLanFrame(greeting, nowNs);
            timerNs = nowNs;
            run(0);
        }
        from.node().onLanFrame(frame, nowNs);
        timerNs = nowNs;
    }

    /** Lets time pass. Even none lets the boxes send what they hold, and a wire without delay deliver it. */
    public void run(long durationNs) {
        long endNs = nowNs + durationNs;
        while (nextEventNs() <= endNs) {
            nowNs = Math.max(nowNs, nextEventNs());
            forward.deliver(nowNs, toFar);
            backward.deliver(nowNs, toNear);
            timerNs = Math.min(near.node().onTick(nowNs), far.node().onTick(nowNs));
        }
        nowNs = endNs;
    }

    /** Lets the frames in flight arrive, and the lost or held ones be repaired or given up. */
    public void drain() {
        long limitNs = nowNs + DRAIN_NS;
        long sentFrames;
        do {
            sentFrames = sentFrames();
            run(0);
            while (nowNs < limitNs && (isInFlight() || isHolding(near) || isHolding(far))) {
                run(nextEventNs() - nowNs);
            }
            awaitLastAnswers();
        } while (protocol > 1 && nowNs < limitNs && sentFrames() > sentFrames);
    }

    /** The frames that the wire lost on the way from the near box. */
    public long lostFrames() {
        return forward.lostFrames();
    }

    public DirectionStatus outboundStatus(SimulatedBox box) {
        return box.node().outboundStatus(nowNs);
    }

    @Override
    public void close() {
        near.node().close();
        far.node().close();
    }

    long sentFrames() {
        return near.sentFrames() + far.sentFrames();
    }

    long roundTripNs() {
        return roundTripNs;
    }

    /** Under protocol 1 the boxes never fall silent, and the wait would only add keepalives. */
    private void awaitLastAnswers() {
        if (protocol > 1) {
            run(LAST_ANSWER_NS + 2 * roundTripNs);
        }
    }

    private boolean isUp(SimulatedBox box) {
        DirectionStatus status = outboundStatus(box);
        return status.state() == PeerState.UP && status.counters().get(Counter.PROTOCOL) == protocol;
    }

    private boolean isInFlight() {
        return forward.nextArrivalNs() != Half.NEVER || (bothWays && backward.nextArrivalNs() != Half.NEVER);
    }

    private boolean isHolding(SimulatedBox box) {
        return box.node().inboundStatus(nowNs).counters().get(Counter.QUEUED_FRAMES) > 0
                || outboundStatus(box).counters().get(Counter.QUEUED_FRAMES) > 0;
    }

    private long nextEventNs() {
        return Math.min(timerNs, Math.min(forward.nextArrivalNs(), backward.nextArrivalNs()));
    }
}
