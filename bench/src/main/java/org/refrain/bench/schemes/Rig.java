package org.refrain.bench.schemes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/**
 * A compressor and a decompressor that take turns on batches of frames, so that each can be timed alone. The clock
 * stands still within a batch. Training happens between batches, as it has a thread of its own in the daemon.
 */
final class Rig implements AutoCloseable {
    private static final int MAX_FRAME_BYTES = 1600;
    /** Together they outlast the wait for an acknowledgement. */
    private static final int SETTLING_STEPS = 100;

    private static final long STEP_NS = 3 * Moment.MILLISECOND;

    private final List<Frame> forward = new ArrayList<>();
    private final Queue<Frame> backward = new ArrayDeque<>();
    private final Queue<Runnable> background = new ArrayDeque<>();
    private final Node near;
    private final Node far;
    private final int protocol;
    private int inFlight;
    private long nowNs;
    private long delivered;

    Rig(Encoding encoding, long dictionaryBytes, int protocol) {
        this.protocol = protocol;
        near = node(Role.COMPRESSOR, encoding, dictionaryBytes, this::carry);
        far = node(
                Role.DECOMPRESSOR, encoding, dictionaryBytes, frame -> backward.add(Frame.copyOf(frame.toByteArray())));
        settle();
        if (near.outboundStatus(nowNs).counters().get(Counter.PROTOCOL) != protocol) {
            throw new IllegalStateException("the boxes did not agree on protocol " + protocol);
        }
    }

    /** Returns the time that the compressor took, with one copy of each frame that it sent. */
    long encode(List<Frame> frames) {
        while (forward.size() < frames.size() + 100) {
            forward.add(new Frame(MAX_FRAME_BYTES));
        }
        delivered -= frames.size();
        long startNs = System.nanoTime();
        for (Frame frame : frames) {
            near.onLanFrame(frame, nowNs);
        }
        near.onTick(nowNs);
        return System.nanoTime() - startNs;
    }

    /** Returns the time that the decompressor took for what was last encoded. */
    long decode() {
        long startNs = System.nanoTime();
        deliver();
        long tookNs = System.nanoTime() - startNs;
        if (delivered != 0) {
            throw new IllegalStateException(-delivered + " frames were not decoded");
        }
        settle();
        return tookNs;
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }

    private void settle() {
        while (!background.isEmpty()) {
            background.remove().run();
        }
        for (int step = 0; step < SETTLING_STEPS; step++) {
            nowNs += STEP_NS;
            do {
                deliver();
                while (!backward.isEmpty()) {
                    near.onWanFrame(backward.remove(), nowNs);
                }
                near.onTick(nowNs);
            } while (inFlight > 0);
        }
    }

    private void deliver() {
        for (int i = 0; i < inFlight; i++) {
            far.onWanFrame(forward.get(i), nowNs);
        }
        inFlight = 0;
        far.onTick(nowNs);
    }

    private void carry(Frame frame) {
        if (inFlight == forward.size()) {
            forward.add(new Frame(MAX_FRAME_BYTES));
        }
        forward.get(inFlight++).set(frame);
    }

    private Node node(Role role, Encoding encoding, long dictionaryBytes, FrameSink port) {
        LinkSettings link = new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, 1 + role.ordinal(), 1500, null);
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(dictionaryBytes);
        RandomGenerator random = new SplittableRandom(role.ordinal());
        return new Node(
                new NodeSettings(link, encoding, 0).withProtocol(protocol),
                new Surroundings(
                        frame -> delivered++, new WanMeter(port), dictionary, dictionary, random, background::add));
    }
}
