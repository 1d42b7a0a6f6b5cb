package org.refrain.bench.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.SimulatedLink;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;
import org.refrain.common.frame.OffloadRepair;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Any bytes are a frame that can be classified and repaired, and that crosses a link unchanged without growing. */
public final class FrameFuzzer {
    private static final int MTU = 576;
    private static final List<byte[]> DELIVERED = new ArrayList<>();
    private static final SimulatedLink LINK = connect();

    private FrameFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        Layout layout = new Layout();
        for (boolean anyProtocol : new boolean[] {false, true}) {
            boolean parsed = layout.parse(Frame.copyOf(bytes), anyProtocol);
            layout.flowHash();
            require(
                    !parsed || (layout.payloadLength() >= 0 && layout.payloadEnd() <= bytes.length),
                    "payload out of bounds");
        }
        for (int segmentBytes : new int[] {0, 100}) {
            new OffloadRepair(MTU)
                    .finish(
                            Frame.copyOf(bytes),
                            segmentBytes,
                            frame -> require(
                                    frame.length() - Ethernet.typeOffset(frame) - 2 <= MTU, "a segment is too long"));
        }
        cross(bytes);
    }

    private static void cross(byte[] bytes) {
        Counters counters = LINK.compressorCounters();
        long refusedBefore = counters.get(Counter.DROP_OWN_ETHERTYPE);
        long sentBefore = counters.get(Counter.BYTES_OUT);
        DELIVERED.clear();
        LINK.send(Frame.copyOf(bytes), 0);
        if (counters.get(Counter.DROP_OWN_ETHERTYPE) == refusedBefore) {
            require(DELIVERED.size() == 1 && Arrays.equals(DELIVERED.get(0), bytes), "the frame did not cross intact");
            require(counters.get(Counter.BYTES_OUT) - sentBefore <= Ethernet.padded(bytes.length), "the frame grew");
        }
    }

    private static SimulatedLink connect() {
        FrameSink far = frame -> DELIVERED.add(frame.toByteArray());
        SimulatedLink link = new SimulatedLink(Encoding.defaultFor(Scheme.SYNC), 1 << 20, Impairments.NONE, 1, far);
        link.connect();
        return link;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
