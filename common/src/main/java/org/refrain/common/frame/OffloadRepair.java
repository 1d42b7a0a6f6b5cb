package org.refrain.common.frame;

import java.util.zip.CRC32C;

/** Does the work that a sender left to its NIC: checksums and segmentation. A checksum that is simply wrong stays so. */
public final class OffloadRepair {
    /** What became of a frame. */
    public enum Outcome {
        UNCHANGED,
        REPAIRED,
        /** Above the MTU and not TCP or UDP that can be segmented. Nothing was emitted. */
        TOO_LONG
    }

    private static final int SCTP = 132;
    private static final int FIN_AND_PUSH = 0x09;
    private static final int WINDOW_REDUCED = 0x80;

    private final Layout layout = new Layout();
    private final CRC32C crc = new CRC32C();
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
            int udp = layout.headerOffset(header);
            fillUdpChecksum(bytes, layout.headerOffset(header - 1), udp, udp + Bytes.u16(bytes, udp + 4));
        }
        sink.accept(frame);
        return unfinished ? Outcome.REPAIRED : Outcome.UNCHANGED;
    }

    /** The header of a UDP tunnel whose own checksum was offloaded, as it is when the contents need none; or -1. */
    private int unfinishedTunnel(byte[] bytes) {
        for (int header = layout.headerCount() - 1; header > 0; header--) {
            int udp = layout.headerOffset(header);
            if (layout.header(header) == Layout.Header.UDP) {
                int end = udp + Bytes.u16(bytes, udp + 4);
                long sum = InternetChecksum.pseudoHeader(bytes, layout.headerOffset(header - 1), Layout.UDP, udp, end);
                if (Bytes.u16(bytes, udp + 6) == InternetChecksum.fold(sum)) {
                    return header;
                }
            }
        }
        return -1;
    }

    private boolean isInnermostUnfinished(byte[] bytes) {
        if (layout.protocol() == SCTP && layout.transportOffset() >= 0) {
            return layout.payloadLength() >= 12 && Bytes.i32(bytes, layout.transportOffset() + 8) == 0;
        }
        return layout.hasPorts()
                && Bytes.u16(bytes, checksumField()) == InternetChecksum.fold(pseudoHeader(bytes, layout.payloadEnd()));
    }

    private boolean split(Frame frame, int segmentBytes, int limit, FrameSink sink) {
        if (!layout.parseUnsegmented(frame) || !layout.hasPorts()) {
            return false;
        }
        dropJumbogramOption(frame);
        int headerBytes = layout.payloadStart();
        int room = limit - headerBytes;
        int size = segmentBytes > 0 ? Math.min(segmentBytes, room) : room;
        // UDP's boundaries mean something to the receiver, so they are never invented.
        if (size <= 0 || layout.payloadLength() == 0 || (layout.protocol() == Layout.UDP && size != segmentBytes)) {
            return false;
        }
        for (int index = 0, at = headerBytes; at < layout.payloadEnd(); index++, at += size) {
            int length = Math.min(size, layout.payloadEnd() - at);
            System.arraycopy(frame.bytes(), 0, segment.bytes(), 0, headerBytes);
            System.arraycopy(frame.bytes(), at, segment.bytes(), headerBytes, length);
            segment.setLength(headerBytes + length);
            if (layout.protocol() == Layout.TCP) {
                rewriteTcp(at - headerBytes, at + length == layout.payloadEnd());
            }
            for (int header = layout.headerCount() - 1; header >= 0; header--) {
                rewrite(header, index);
            }
            sink.accept(segment);
        }
        return true;
    }

    /** Linux marks IPv6 frames above 64 KB with a hop-by-hop option that is not meant for the wire. */
    private void dropJumbogramOption(Frame frame) {
        byte[] bytes = frame.bytes();
        int ip = layout.ipOffset();
        if (layout.ipVersion() == 6
                && Bytes.u16(bytes, ip + 4) == 0
                && bytes[ip + 6] == 0
                && (Bytes.i32(bytes, ip + 40) & 0xFF_FFFF) == 0x00_C204) {
            bytes[ip + 6] = bytes[ip + 40];
            System.arraycopy(bytes, ip + 48, bytes, ip + 40, frame.length() - ip - 48);
            layout.parseUnsegmented(frame.setLength(frame.length() - 8));
        }
    }

    private void rewriteTcp(int offset, boolean last) {
        byte[] bytes = segment.bytes();
        int tcp = layout.transportOffset();
        Bytes.put32(bytes, tcp + 4, Bytes.i32(bytes, tcp + 4) + offset);
        bytes[tcp + 13] &= (byte) ~((last ? 0 : FIN_AND_PUSH) | (offset == 0 ? 0 : WINDOW_REDUCED));
        fillInnermostChecksum(bytes, segment.length());
    }

    private void rewrite(int header, int index) {
        byte[] bytes = segment.bytes();
        int at = layout.headerOffset(header);
        int end = segment.length();
        switch (layout.header(header)) {
            case IPV4 -> {
                Bytes.put16(bytes, at + 2, end - at);
                Bytes.put16(bytes, at + 4, Bytes.u16(bytes, at + 4) + index);
                InternetChecksum.fill(bytes, at + 10, at, at + (bytes[at] & 0xF) * 4, 0);
            }
            case IPV6 -> Bytes.put16(bytes, at + 4, end - at - 40);
            case UDP -> {
                Bytes.put16(bytes, at + 4, end - at);
                if (Bytes.u16(bytes, at + 6) != 0) {
                    fillUdpChecksum(bytes, layout.headerOffset(header - 1), at, end);
                }
            }
            case GRE -> {
                if (bytes[at] < 0) {
                    InternetChecksum.fill(bytes, at + 4, at, end, 0);
                }
            }
            case GTP -> Bytes.put16(bytes, at + 2, end - at - 8);
            case PPPOE -> Bytes.put16(bytes, at + 4, end - at - 6);
        }
    }

    private void fillInnermostChecksum(byte[] bytes, int end) {
        int at = layout.transportOffset();
        switch (layout.protocol()) {
            case Layout.TCP -> InternetChecksum.fill(bytes, checksumField(), at, end, pseudoHeader(bytes, end));
            case Layout.UDP -> fillUdpChecksum(bytes, layout.ipOffset(), at, end);
            default -> {
                crc.reset();
                crc.update(bytes, at, end - at);
                Bytes.put32(bytes, at + 8, Integer.reverseBytes((int) crc.getValue()));
            }
        }
    }

    private static void fillUdpChecksum(byte[] bytes, int ip, int udp, int end) {
        InternetChecksum.fill(bytes, udp + 6, udp, end, InternetChecksum.pseudoHeader(bytes, ip, Layout.UDP, udp, end));
        if (Bytes.u16(bytes, udp + 6) == 0) {
            // Zero would mean "no checksum".
            Bytes.put16(bytes, udp + 6, 0xFFFF);
        }
    }

    private int checksumField() {
        return layout.transportOffset() + (layout.protocol() == Layout.TCP ? 16 : 6);
    }

    private long pseudoHeader(byte[] bytes, int end) {
        return InternetChecksum.pseudoHeader(
                bytes, layout.ipOffset(), layout.protocol(), layout.transportOffset(), end);
    }
}
