package org.refrain.appliance.warmup;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/** Two nodes joined in memory, on a clock of their own, with a server behind one and its client behind the other. */
final class NodePair implements AutoCloseable {
    private static final long DICTIONARY_BYTES = 512 << 10;
    private static final long STEP_NS = 5 * Moment.MILLISECOND;
    private static final int HANDSHAKE_STEPS = 12;
    private static final int LOSS_PERIOD_FRAMES = 397;

    /** Fast enough that the queue drops nothing, and slow enough that a burst waits in it. */
    private static final long PACED_BITS_PER_SECOND = 50_000_000;

    private final Deque<Frame> toFar = new ArrayDeque<>();
    private final Deque<Frame> toNear = new ArrayDeque<>();
    private final Content content = new Content();
    private final TcpSender server = new TcpSender(1, 2);
    private final TcpSender client = new TcpSender(2, 1);
    private final Node near;
    private final Node far;
    private long nowNs;
    private int sentFrames;
    private int arrivedFrames;

    NodePair(NodeSettings settings) {
        near = node(settings, 1, frame -> {}, this::sendToFar);
        far = node(settings, 2, frame -> arrivedFrames++, frame -> toNear.add(copy(frame)));
        for (int i = 0; i < HANDSHAKE_STEPS; i++) {
            step();
        }
    }

    /** Carries one merged frame's worth of a download, and the acknowledgements of what arrives. */
    void carryBurst() {
        near.onBacklog(0, nowNs);
        server.send(content.next(), client.sequence(), frame -> near.onLanFrame(frame, nowNs));
        int before = arrivedFrames;
        step();
        for (int unanswered = arrivedFrames - before; unanswered > 0; unanswered -= 4) {
            int acknowledged = server.sequence() - (unanswered - 1) * TcpSender.SEGMENT_BYTES;
            client.send(new byte[0], acknowledged, frame -> far.onLanFrame(frame, nowNs));
        }
        step();
    }

    /** What has crossed towards the client. */
    DirectionStatus arrived() {
        return far.inboundStatus(nowNs);
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }

    private void step() {
        near.onTick(nowNs);
        nowNs += STEP_NS;
        deliver(toFar, far);
        far.onTick(nowNs);
        deliver(toNear, near);
    }

    private void deliver(Deque<Frame> frames, Node to) {
        for (Frame frame = frames.poll(); frame != null; frame = frames.poll()) {
            to.onWanFrame(frame, nowNs);
        }
    }

    private void sendToFar(Frame frame) {
        if (++sentFrames % LOSS_PERIOD_FRAMES != 0) {
            toFar.add(copy(frame));
        }
    }

    private static Frame copy(Frame frame) {
        return new Frame(frame.length()).set(frame);
    }

    private static Node node(NodeSettings real, int number, FrameSink lan, FrameSink wan) {
        LinkSettings link = real.link();
        NodeSettings settings = new NodeSettings(
                new LinkSettings(Role.BRIDGE, link.etherType(), 0x02_00_00_00_01_00L + number, link.mtu(), link.key()),
                real.encoding(),
                real.bitsPerSecond() > 0 ? PACED_BITS_PER_SECOND : real.bitsPerSecond(),
                real.protocol(),
                real.repair(),
                real.tunnel());
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(DICTIONARY_BYTES);
        return new Node(
                settings,
                new Surroundings(
                        lan, new WanMeter(wan), dictionary, dictionary, new SplittableRandom(number), training -> {}));
    }
}
