package org.refrain.analyzer.link;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/** One direction of a link, from the near box's LAN port to the far box's. Models are trained in the calling thread. */
public final class SimulatedLink implements AutoCloseable {
    private static final int MTU = 1500;
    private static final long CONNECT_LIMIT_NS = 600 * Moment.SECOND;
    private static final long DRAIN_NS = 10 * Moment.SECOND;
    /** A longer pause between frames is a jump of the clock, not time in which to count keepalives. */
    private static final long MAX_PAUSE_NS = 3600 * Moment.SECOND;

    private final Wire forward;
    private final Wire backward;
    private final WanMeter nearMeter;
    private final WanMeter farMeter;
    private final Node near;
    private final Node far;
    private final FrameSink toNear;
    private final FrameSink toFar;
    private final Moment lastSent = new Moment();
    private long nowNs;
    private long timerNs;
    private long handshakeBytes;

    public SimulatedLink(
            Encoding encoding, long dictionaryBytes, Impairments impairments, long seed, FrameSink delivered) {
        SplittableRandom random = new SplittableRandom(seed);
        forward = new Wire(impairments, random);
        backward = new Wire(impairments, random);
        nearMeter = new WanMeter(frame -> forward.put(frame, nowNs));
        farMeter = new WanMeter(frame -> backward.put(frame, nowNs));
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(dictionaryBytes);
        near = new Node(
                new NodeSettings(settings(Role.COMPRESSOR), encoding, 0).withProtocol(1),
                new Surroundings(frame -> {}, nearMeter, dictionary, dictionary, random, Runnable::run));
        far = new Node(
                new NodeSettings(settings(Role.DECOMPRESSOR), encoding, 0),
                new Surroundings(delivered, farMeter, dictionary, dictionary, random, Runnable::run));
        toNear = frame -> near.onWanFrame(frame, nowNs);
        toFar = frame -> far.onWanFrame(frame, nowNs);
    }

    /** Runs the handshake, whose bytes are not counted. */
    public void connect() {
        while (near.outboundStatus(nowNs).state() != PeerState.UP && nowNs < CONNECT_LIMIT_NS) {
            runUntil(nextEventNs());
        }
        handshakeBytes = nearMeter.sentBytes();
    }

    /**
     * Offers a frame at a time on any clock. On a link with no delay it has been delivered when this returns, unless it
     * was lost or has Refrain's own EtherType.
     */
    public void send(Frame frame, long atNs) {
        long pauseNs = Math.min(MAX_PAUSE_NS, Math.max(0, atNs - lastSent.plus(0, atNs)));
        if (pauseNs > 0 || !lastSent.hasHappened()) {
            lastSent.mark(atNs);
        }
        runUntil(nowNs + pauseNs);
        near.onLanFrame(frame, nowNs);
        timerNs = nowNs;
        runUntil(nowNs);
    }

    /** Lets the frames in flight arrive, and the held ones be repaired or given up. */
    public void drain() {
        long limitNs = nowNs + DRAIN_NS;
        while (nowNs < limitNs && (forward.nextArrivalNs() != Half.NEVER || isHolding())) {
            runUntil(nextEventNs());
        }
    }

    /** All that went forward since the handshake: padding, control frames and repairs included. */
    public long wireBytes() {
        return nearMeter.sentBytes() - handshakeBytes;
    }

    /** The frames that the link itself lost on the way forward. */
    public long lostFrames() {
        return forward.lostFrames();
    }

    /** The compressor's live counters. Its gauges are set only by {@link #compressorStatus}. */
    public Counters compressorCounters() {
        return nearMeter.outbound();
    }

    public Counters decompressorCounters() {
        return farMeter.inbound();
    }

    public DirectionStatus compressorStatus() {
        return near.outboundStatus(nowNs);
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }

    private boolean isHolding() {
        return far.inboundStatus(nowNs).counters().get(Counter.QUEUED_FRAMES) > 0;
    }

    private long nextEventNs() {
        return Math.min(timerNs, Math.min(forward.nextArrivalNs(), backward.nextArrivalNs()));
    }

    private void runUntil(long endNs) {
        while (nextEventNs() <= endNs) {
            nowNs = Math.max(nowNs, nextEventNs());
            forward.deliver(nowNs, toFar);
            backward.deliver(nowNs, toNear);
            timerNs = Math.min(near.onTick(nowNs), far.onTick(nowNs));
        }
        nowNs = endNs;
    }

    private static LinkSettings settings(Role role) {
        return new LinkSettings(
                role, LinkSettings.DEFAULT_ETHER_TYPE, 0x02_00_00_00_00_01L + role.ordinal(), MTU, null);
    }
}
