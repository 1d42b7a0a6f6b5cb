package org.refrain.bench.fuzz;

import java.util.function.Supplier;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;
import org.refrain.common.wan.WanMeter;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Cursor;
import org.refrain.common.wire.Reset;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Seal;
import org.refrain.link.wire.Segment;
import org.refrain.node.LinkSecrets;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/**
 * No bundles or notes from its own peer make a box throw, or hold frames for good. The input is pieces: a byte that is the
 * bundle's number, a 16-bit length, and that many bytes. Each is sealed in a datagram of its own.
 */
public final class BundleFuzzer implements AutoCloseable {
    /** The session is always the same, so that a kept input's checks stay right. */
    private static final Agreement AGREEMENT =
            new Agreement(0x7_0000_0007L, 3, Bundles.CAPABILITY | Bundles.QUICK_NAMES);

    private static final Encoding ENCODING = Encoding.defaultFor(Scheme.SYNC);
    private static final int MTU = 9000;
    private static final int MAX_BUNDLE_BYTES = MTU - 100;
    private static final long LONGEST_HOLD_NS = 30 * Moment.SECOND;

    private final LinkSecrets secrets = new LinkSecrets(null, AGREEMENT, null);
    private final Seal seal = secrets.seal();
    private final WanMeter meter = new WanMeter(frame -> {});
    private final Frame frame = new Frame(Ethernet.HEADER_BYTES + MTU);
    private final byte[] datagram = new byte[MTU];
    private final Node box;
    private long datagrams;
    private long nowNs;

    BundleFuzzer() {
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(Dictionary.MIN_CAPACITY);
        box = new Node(
                new NodeSettings(settings(Role.DECOMPRESSOR), ENCODING, 0),
                new Surroundings(out -> {}, meter, dictionary, dictionary, AGREEMENT::challenge, Runnable::run));
        Reset reset = new Reset(1, AGREEMENT.challenge(), false, AGREEMENT.capabilities(), ENCODING.policy());
        new ControlFrame(Role.COMPRESSOR, 1, AGREEMENT.session(), 1, reset)
                .write(frame, settings(Role.COMPRESSOR), new byte[0], new Authenticator(null));
        box.onWanFrame(frame, nowNs);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try (BundleFuzzer peer = new BundleFuzzer()) {
            peer.play(input);
            peer.run(LONGEST_HOLD_NS);
            if (peer.count(Counter.QUEUED_FRAMES) > 0) {
                throw new AssertionError("frames are held for good");
            }
        }
    }

    void play(byte[] input) {
        for (Cursor in = new Cursor().over(input, 0, input.length); in.remaining() >= 3; ) {
            int number = in.u8();
            int length = Math.min(in.u16(), MAX_BUNDLE_BYTES);
            send(number, in.bytes(Math.min(length, in.remaining())));
            run(10 * Moment.MILLISECOND);
        }
    }

    long count(Counter counter) {
        return box.inboundStatus(nowNs).counters().get(counter);
    }

    @Override
    public void close() {
        box.close();
    }

    private void send(int number, byte[] bundle) {
        Cursor out = new Cursor().over(datagram, 0, datagram.length);
        out.putU8(Datagram.VERSION << 4 | Datagram.SEGMENT).putU16((int) datagrams);
        out.putU16(number).putU8(Segment.BEGINS).put(bundle, 0, bundle.length);
        int length = seal.append(datagram, out.position(), datagrams++);
        Ethernet.putAddresses(frame.bytes(), 0, secrets.address());
        out.over(frame.bytes(), Ethernet.ADDRESSES_BYTES, frame.bytes().length);
        out.putU16(LinkSettings.DEFAULT_ETHER_TYPE).put(datagram, 0, length);
        box.onWanFrame(frame.setLength(out.position()), nowNs);
    }

    private void run(long durationNs) {
        long endNs = nowNs + durationNs;
        while (nowNs < endNs) {
            nowNs = Math.max(nowNs, Math.min(endNs, box.onTick(nowNs)));
        }
    }

    private static LinkSettings settings(Role role) {
        return new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, 1 + role.ordinal(), MTU, null);
    }
}
