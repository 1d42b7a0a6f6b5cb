package org.refrain.cli;

import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Status;
import org.refrain.common.wire.WireFrame;
import org.refrain.lab.Await;
import org.refrain.lab.Line;

/**
 * A compressor encodes only for a while after its peer's last answer. A repeat that crosses in a few milliseconds, at
 * any moment, may fall wholly between the end of that lease and the next answer.
 */
public final class Lease {
    private Lease() {}

    /** Returns when the next answer reaches box a. What a cautious compressor needs confirmed comes with it. */
    public static void awaitRenewal(Line line) {
        try (PcapHandle wan = line.a().enter(() -> {
            PcapHandle opened = new PcapHandle.Builder("wan")
                    .snaplen(2000)
                    .immediateMode(true)
                    .direction(PcapHandle.PcapDirection.IN)
                    .build();
            opened.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            return opened;
        })) {
            Await.until(() -> hasAnswer(wan), () -> "an answer to a probe of box a");
        }
    }

    private static boolean hasAnswer(PcapHandle wan) {
        try {
            for (byte[] frame = wan.getNextRawPacket(); frame != null; frame = wan.getNextRawPacket()) {
                if (isAnswer(Frame.copyOf(frame))) {
                    return true;
                }
            }
            return false;
        } catch (NotOpenException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isAnswer(Frame frame) {
        WireFrame wire = new WireFrame();
        if (Ethernet.destination(frame) != ControlFrame.DESTINATION
                || !wire.wrap(frame, Ethernet.typeOffset(frame))
                || wire.type() != WireFrame.Type.CONTROL
                || !ControlFrame.isIntact(wire)) {
            return false;
        }
        ControlFrame control = ControlFrame.read(wire);
        return control != null && control.message() instanceof Status status && status.echo() != Status.UNASKED;
    }
}
