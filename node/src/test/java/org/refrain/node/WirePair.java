package org.refrain.node;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.refrain.common.TestFrames;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.wan.WanMeter;
import org.refrain.link.wire.Datagram;

/** Two nodes on a wire of 20 ms each way, for tests that follow single frames. */
final class WirePair implements AutoCloseable {
    static final long ONE_WAY_NS = 20 * Moment.MILLISECOND;

    private record InFlight(long arrivalNs, Frame frame, boolean toFar) {}

    final List<byte[]> delivered = new ArrayList<>();
    /** All that the near box sent, lost or not. */
    final List<byte[]> onWan = new ArrayList<>();

    final Node near;
    final Node far;
    /** What the wire makes of a frame on its way to the far box; null if it is lost. */
    UnaryOperator<byte[]> forward = UnaryOperator.identity();

    UnaryOperator<byte[]> backward = UnaryOperator.identity();
    long nowNs;

    private final Deque<InFlight> wire = new ArrayDeque<>();

    WirePair() {
        this(UnaryOperator.identity());
    }

    WirePair(UnaryOperator<NodeSettings> change) {
        this(change, change);
    }

    WirePair(UnaryOperator<NodeSettings> nearChange, UnaryOperator<NodeSettings> farChange) {
        near = node(nearChange.apply(TestBox.settings(Role.BRIDGE, 1, 0)), frame -> {}, frame -> {
            onWan.add(frame.toByteArray());
            carry(forward.apply(frame.toByteArray()), true);
        });
        far = node(
                farChange.apply(TestBox.settings(Role.BRIDGE, 2, 0)),
                frame -> delivered.add(frame.toByteArray()),
                frame -> carry(backward.apply(frame.toByteArray()), false));
    }

    /** Lets the boxes find each other, and claim the two hosts of the test frames. */
    WirePair connect() {
        run(3);
        far.onLanFrame(Frame.copyOf(TestFrames.hex("ffffffffffff 020000000002 0806")), nowNs);
        near.onLanFrame(Frame.copyOf(TestFrames.hex("ffffffffffff 020000000001 0806")), nowNs);
        run(1);
        delivered.clear();
        onWan.clear();
        return this;
    }

    /** Offers the frames as one batch, and returns the bytes that left for the WAN at once. */
    int send(byte[]... frames) {
        int before = onWan.size();
        for (byte[] frame : frames) {
            near.onLanFrame(Frame.copyOf(frame), nowNs);
        }
        near.onTick(nowNs);
        int bytes = onWan.stream().skip(before).mapToInt(frame -> frame.length).sum();
        run(0.001);
        return bytes;
    }

    void sendAndLose(byte[]... frames) {
        UnaryOperator<byte[]> usual = forward;
        forward = frame -> null;
        send(frames);
        forward = usual;
    }

    void run(double seconds) {
        long endNs = nowNs + (long) (seconds * Moment.SECOND);
        do {
            while (!wire.isEmpty() && wire.getFirst().arrivalNs() <= nowNs) {
                InFlight next = wire.remove();
                (next.toFar() ? far : near).onWanFrame(next.frame(), nowNs);
            }
            long deadlineNs = Math.min(near.onTick(nowNs), far.onTick(nowNs));
            nowNs = Math.min(
                    deadlineNs, wire.isEmpty() ? Half.NEVER : wire.getFirst().arrivalNs());
        } while (nowNs < endNs);
        nowNs = endNs;
    }

    long sent(Counter counter) {
        return near.outboundStatus(nowNs).counters().get(counter);
    }

    long received(Counter counter) {
        return far.inboundStatus(nowNs).counters().get(counter);
    }

    static boolean isDatagram(byte[] frame) {
        int type = Ethernet.typeOffset(frame, 0, frame.length);
        return Bytes.u16(frame, type) == LinkSettings.DEFAULT_ETHER_TYPE
                && Datagram.hasOurVersion(frame, type + 2, frame.length);
    }

    @Override
    public void close() {
        near.close();
        far.close();
    }

    private void carry(byte[] frame, boolean toFar) {
        if (frame != null) {
            wire.add(new InFlight(nowNs + ONE_WAY_NS, Frame.copyOf(frame), toFar));
        }
    }

    private static Node node(NodeSettings settings, FrameSink lan, FrameSink wan) {
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(1 << 20);
        RandomGenerator random = new SplittableRandom(settings.link().address());
        return new Node(settings, new Surroundings(lan, new WanMeter(wan), dictionary, dictionary, random, task -> {}));
    }
}
