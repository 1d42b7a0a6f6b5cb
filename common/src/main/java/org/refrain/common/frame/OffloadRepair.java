package org.refrain.common.frame;

import org.refrain.common.segment.HeaderStack;
import org.refrain.common.segment.InternetChecksum;
import org.refrain.common.segment.SctpChecksum;
import org.refrain.common.segment.Segmenter;

/**
 * Does the work that a sender left to its NIC, judging by a frame's bytes, which are all that a capture file holds. A
 * checksum that is simply wrong stays so.
 */
public final class OffloadRepair {
    /** What became of a frame. */
    public enum Outcome {
        UNCHANGED,
        REPAIRED,
        /** Above the MTU and not TCP or UDP that can be segmented. Nothing was emitted. */
        TOO_LONG
    }

    private static final int SCTP = 132;

    private final Layout layout = new Layout();
    private final HeaderStack headers = layout.headers();
    private final Segmenter segmenter = new Segmenter(headers);
    private final SctpChecksum sctp = new SctpChecksum();
    private final int mtu;
    private final Frame segment;

    public OffloadRepair(int mtu) {
        this.mtu = mtu;
        segment = new Frame(mtu + Ethernet.HEADER_BYTES + Ethernet.MAX_TAGS * Ethernet.TAG_BYTES);
    }

    /** A stack that offloads a checksum leaves the sum of the pseudo-header in its field. */
    private boolean hasUnfinishedChecksum(Frame frame) {
        return layout.parse(frame, true)
                && (isInnermostUnfinished(frame.bytes()) || unfinishedTunnel(frame.bytes()) >= 0);
    }

    /**
     * Emits the frames that a NIC would have sent. The frame may be changed in place.
     *
     * @param segmentBytes the payload size that the sender asked for, or 0 if unknown; UDP is split only when it is known
     */
    public Outcome finish(Frame frame, int segmentBytes, FrameSink sink) {
        int limit = Math.max(Ethernet.typeOffset(frame) + 2, Ethernet.HEADER_BYTES) + mtu;
        if (frame.length() > limit || segmentBytes > 0) {
            if (split(frame, segmentBytes, limit, sink)) {
                return Outcome.REPAIRED;
            }
            if (frame.length() > limit) {
                return Outcome.TOO_LONG;
            }
        }
        boolean unfinished = hasUnfinishedChecksum(frame);
        byte[] bytes = frame.bytes();
        if (unfinished && isInnermostUnfinished(bytes)) {
            // A tunnel's own checksum already anticipates this one.
            fillInnermostChecksum(bytes, layout.payloadEnd());
        } else if (unfinished) {
            int header = unfinishedTunnel(bytes);
            int udp = headers.offset(header);
            fillUdpChecksum(bytes, headers.offset(header - 1), udp, udp + Bytes.u16(bytes, udp + 4));
        }
        sink.accept(frame);
        return unfinished ? Outcome.REPAIRED : Outcome.UNCHANGED;
    }

    /** The header of a UDP tunnel whose own checksum was offloaded, as it is when the contents need none; or -1. */
    private int unfinishedTunnel(byte[] bytes) {
        for (int header = headers.size() - 1; header > 0; header--) {
            int udp = headers.offset(header);
            if (headers.kind(header) == HeaderStack.Kind.UDP) {
                int end = udp + Bytes.u16(bytes, udp + 4);
                long sum = InternetChecksum.pseudoHeader(bytes, headers.offset(header - 1), Layout.UDP, udp, end);
                if (Bytes.u16(bytes, udp + 6) == InternetChecksum.fold(sum)) {
                    return header;
                }
            }
        }
        return -1;
    }

    private boolean isInnermostUnfinished(byte[] bytes) {
        if (layout.protocol() == SCTP && layout.transportOffset() >= 0) {
            return SctpChecksum.isBlank(bytes, layout.transportOffset(), layout.payloadEnd());
        }
        return layout.hasPorts()
                && Bytes.u16(bytes, checksumField()) == InternetChecksum.fold(pseudoHeader(bytes, layout.payloadEnd()));
    }

    private boolean split(Frame frame, int segmentBytes, int limit, FrameSink sink) {
        if (!layout.parseUnsegmented(frame) || !layout.hasPorts()) {
            return false;
        }
        if (Segmenter.removeJumbogramOption(frame.bytes(), layout.ipOffset(), frame.length())) {
            layout.parseUnsegmented(frame.setLength(frame.length() - Segmenter.JUMBOGRAM_OPTION_BYTES));
        }
        int headerBytes = layout.payloadStart();
        int room = limit - headerBytes;
        int size = segmentBytes > 0 ? Math.min(segmentBytes, room) : room;
        // UDP's boundaries mean something to the receiver, so they are never invented.
        if (size <= 0 || layout.payloadLength() == 0 || (layout.protocol() == Layout.UDP && size != segmentBytes)) {
            return false;
        }
        int count = segmenter.load(frame.bytes(), headerBytes, layout.payloadEnd(), size);
        long pseudoHeader = pseudoHeader(frame.bytes(), layout.payloadEnd());
        if (layout.protocol() == Layout.TCP) {
            segmenter.asTcp(layout.transportOffset(), pseudoHeader, true);
        } else {
            segmenter.asUdp(layout.transportOffset(), pseudoHeader);
        }
        for (int index = 0; index < count; index++) {
            sink.accept(segment.setLength(segmenter.cut(index, segment.bytes())));
        }
        return true;
    }

    private void fillInnermostChecksum(byte[] bytes, int end) {
        int at = layout.transportOffset();
        switch (layout.protocol()) {
            case Layout.TCP -> InternetChecksum.fill(bytes, checksumField(), at, end, pseudoHeader(bytes, end));
            case Layout.UDP -> fillUdpChecksum(bytes, layout.ipOffset(), at, end);
            default -> sctp.fill(bytes, at, end);
        }
    }

    private static void fillUdpChecksum(byte[] bytes, int ip, int udp, int end) {
        InternetChecksum.fillNonZero(
                bytes, udp + 6, udp, end, InternetChecksum.pseudoHeader(bytes, ip, Layout.UDP, udp, end));
    }

    private int checksumField() {
        return layout.transportOffset() + (layout.protocol() == Layout.TCP ? 16 : 6);
    }

    private long pseudoHeader(byte[] bytes, int end) {
        return InternetChecksum.pseudoHeader(
                bytes, layout.ipOffset(), layout.protocol(), layout.transportOffset(), end);
    }
}
