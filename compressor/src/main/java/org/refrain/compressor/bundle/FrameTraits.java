package org.refrain.compressor.bundle;

import org.refrain.common.bundle.Bundles;
import org.refrain.common.flow.FlowParser;
import org.refrain.common.flow.TrafficClass;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/** What a frame is, as far as that decides how it crosses. One instance is reused from frame to frame. */
public final class FrameTraits {
    private static final int RTP_HEADER_BYTES = 12;
    private static final int RTP_VERSION = 2;
    private static final int TCP_FLAGS = 13;
    /** All but ACK and the two of ECN. */
    private static final int NOT_BARE = 0x2F;
    /** A shorter RTP payload is speech, which does not repeat. A longer one may be one video on its way to many. */
    private static final int RTP_VIDEO_BYTES = 500;

    private final Layout layout = new Layout();
    private final FlowParser marks = new FlowParser();
    private final Ciphertext ciphertext = new Ciphertext();
    private final int[] rtpSources = new int[Bundles.FLOW_SLOTS];
    private Frame frame = new Frame(0);
    private boolean parsed;
    private int flowSlot;
    private boolean rtp;
    private boolean timely;
    private boolean encrypted;

    /** Takes each frame once, in order, since some traits show only over a flow. */
    public FrameTraits of(Frame next) {
        frame = next;
        parsed = layout.parse(frame, true);
        flowSlot = Bundles.flowSlot(layout);
        rtp = parsed && continuesRtpStream();
        timely = layout.protocol() != Layout.TCP && (rtp || marks.parse(frame).trafficClass() == TrafficClass.URGENT);
        encrypted = parsed && ciphertext.test(frame.bytes(), layout, flowSlot);
        return this;
    }

    public Frame frame() {
        return frame;
    }

    public Layout layout() {
        return layout;
    }

    /** Whether it is of use only if it comes soon, as a call's packets are. */
    public boolean isTimely() {
        return timely;
    }

    int flowSlot() {
        return flowSlot;
    }

    /** Whether it is a TCP acknowledgement and no more, which the next one makes needless. */
    public boolean isBareAck() {
        return parsed
                && layout.protocol() == Layout.TCP
                && layout.transportOffset() >= 0
                && layout.payloadStart() > layout.transportOffset() + TCP_FLAGS
                && layout.payloadLength() == 0
                && (frame.bytes()[layout.transportOffset() + TCP_FLAGS] & NOT_BARE) == 0;
    }

    boolean isCiphertext() {
        return encrypted;
    }

    boolean mayRepeat() {
        return parsed && !encrypted && !(rtp && layout.payloadLength() < RTP_VIDEO_BYTES);
    }

    /** Whether a codec would only waste its time on the payload. */
    boolean isIncompressible() {
        return encrypted || rtp;
    }

    private boolean continuesRtpStream() {
        int start = layout.payloadStart();
        if (layout.protocol() != Layout.UDP
                || layout.payloadLength() < RTP_HEADER_BYTES
                || Bytes.u8(frame.bytes(), start) >> 6 != RTP_VERSION) {
            return false;
        }
        // The same source, with the next sequence number or nearly.
        int mark = Bytes.i32(frame.bytes(), start + 8) + Bytes.u16(frame.bytes(), start + 2);
        int step = mark - rtpSources[flowSlot];
        rtpSources[flowSlot] = mark;
        return step > 0 && step < 64;
    }
}
