package org.refrain.node;

import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.compressor.bundle.BundleEncoder;
import org.refrain.compressor.bundle.FrameTraits;
import org.refrain.link.Carrier;
import org.refrain.link.LinkSender;

/** Decides for each frame whether it takes the link, and in which lane, or crosses unchanged. */
final class Dispatcher {
    static final int PLAIN = Lanes.CLOSED;

    private final boolean tunnel;
    private final BundleEncoder encoder;
    private final LinkSender sender;
    private final Lanes lanes;
    private final Neighbours neighbours;
    private final Thrift thrift;

    Dispatcher(Halves halves, BundleEncoder encoder, LinkSender sender, Lanes lanes, Neighbours neighbours) {
        tunnel = halves.settings().tunnel() != null;
        this.encoder = encoder;
        this.sender = sender;
        this.lanes = lanes;
        this.neighbours = neighbours;
        thrift = new Thrift(halves.wan().outboundCounters());
    }

    /** Returns the lane, or {@link #PLAIN}. {@code crowded} says that the frame has others to share a datagram with. */
    int laneFor(FrameTraits traits, boolean crowded, long nowNs) {
        Frame frame = traits.frame();
        int typeOffset = Ethernet.typeOffset(frame);
        if (frame.length() < Ethernet.HEADER_BYTES || frame.length() > Bundles.MAX_FRAME_BYTES) {
            return PLAIN;
        }
        if (tunnel) {
            return Carrier.CONTROL_LANE;
        }
        if (typeOffset < 0
                || ControlTraffic.includes(frame, typeOffset, traits.layout())
                || encoder.isExcluded(frame)) {
            return PLAIN;
        }
        // An unchanged frame would overtake one of its flow that is still to be repaired.
        boolean mayGoPlain = !crowded && encoder.isFlowSettled(traits) && fitsPath(frame, typeOffset);
        boolean affordable = thrift.affords(frame);
        if (!ControlTraffic.isGroup(frame) && neighbours.needsPlain(frame, mayGoPlain, nowNs)) {
            return PLAIN;
        }
        return mayGoPlain && !affordable && !sender.isLossy(nowNs)
                ? PLAIN
                : lanes.find(Tags.of(frame, typeOffset), nowNs);
    }

    private boolean fitsPath(Frame frame, int typeOffset) {
        return frame.length() - typeOffset - 2 <= sender.pathBytes();
    }
}
