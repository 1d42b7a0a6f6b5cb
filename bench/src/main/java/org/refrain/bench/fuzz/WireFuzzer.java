package org.refrain.bench.fuzz;

import java.time.Duration;
import org.refrain.bench.sim.Network;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.wire.Cursor;
import org.refrain.common.wire.FrameCheck;
import org.refrain.common.wire.WireFrame;
import org.refrain.sim.link.LinkShape;

/**
 * No frames from the WAN can make a box in session throw or hang. The input is a series of frames, each after its 16-bit
 * length. Control frames are given the right check, or the fuzzer would never get past it.
 */
public final class WireFuzzer {
    private WireFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try (Network network = newSession()) {
            Cursor in = new Cursor().over(input, 0, input.length);
            while (in.remaining() >= 2) {
                int length = in.u16();
                Frame frame = Frame.copyOf(in.bytes(Math.min(length, in.remaining())));
                mendCheck(frame);
                network.far.node().onWanFrame(frame, network.nowNs());
                network.near.node().onWanFrame(frame, network.nowNs());
                network.run(20 * Moment.MILLISECOND);
            }
            // The longest hold is 12 s, which a probe with an absurd round trip brings about.
            network.run(13 * Moment.SECOND);
            if (network.receiver().counters().get(Counter.QUEUED_FRAMES) > 0) {
                throw new AssertionError("frames are held for good");
            }
        }
    }

    /** The same session every time, so that recorded frames belong to it. */
    static Network newSession() {
        Network network = new Network(1, LinkShape.unlimited(Duration.ZERO));
        network.near.role = Role.COMPRESSOR;
        network.far.role = Role.DECOMPRESSOR;
        network.near.dictionaryBytes = Dictionary.MIN_CAPACITY;
        network.far.dictionaryBytes = Dictionary.MIN_CAPACITY;
        return network.start();
    }

    private static void mendCheck(Frame frame) {
        WireFrame wire = new WireFrame();
        int typeOffset = Ethernet.typeOffset(frame);
        if (typeOffset >= 0 && wire.wrap(frame, typeOffset) && wire.type() == WireFrame.Type.CONTROL) {
            wire.setCheck(new FrameCheck().ofControl(wire));
        }
    }
}
