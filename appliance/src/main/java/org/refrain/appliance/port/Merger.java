package org.refrain.appliance.port;

import static org.refrain.appliance.port.TcpSegment.CHECKSUM;
import static org.refrain.appliance.port.TcpSegment.FLAGS;
import static org.refrain.appliance.port.TcpSegment.IP;
import static org.refrain.appliance.port.TcpSegment.IPV4_CHECKSUM;
import static org.refrain.appliance.port.TcpSegment.IPV4_LENGTH;
import static org.refrain.appliance.port.TcpSegment.IPV6_LENGTH;
import static org.refrain.appliance.port.TcpSegment.SEQUENCE;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.InternetChecksum;

/**
 * Joins consecutive TCP segments into one merged frame, where the kernel would cut that into the very same segments. The
 * host then takes one frame and sends one acknowledgement, in place of dozens. The caller keeps the bytes.
 */
final class Merger {
    /** With its Ethernet header, a merged frame stays below the size from which a device has it cut again. */
    private static final int MAX_MERGED_BYTES = 0xFFFF;

    /** Shorter segments are not of a bulk transfer. */
    private static final int MIN_SEGMENT_BYTES = 256;

    private static final int PUSH = 0x08;

    /** FIN, SYN, RST, URG and CWR, which the kernel or the host would treat apart. */
    private static final int SPECIAL_FLAGS = 0xA7;

    private final OffloadingConnections connections;
    private final TcpSegment segment = new TcpSegment();

    /** The first segment's headers, and the latest's, without what differs from segment to segment. */
    private final byte[] common = new byte[TcpSegment.MAX_HEADER_BYTES];

    private final byte[] candidate = new byte[TcpSegment.MAX_HEADER_BYTES];

    private int maxFrameBytes;
    private boolean open;
    private boolean ipv4;
    private int tcp;
    private int headerBytes;
    private int segmentBytes;
    private int firstSequence;
    private int firstIdentification;
    private int lastFlags;
    private int count;
    private int payloadBytes;

    Merger(OffloadingConnections connections) {
        this.connections = connections;
    }

    /** The kernel does not hold a merged frame's segments to the MTU. With 0, as at first, nothing is merged. */
    void setMaxFrameBytes(int bytes) {
        maxFrameBytes = bytes;
    }

    /** Takes a frame that others may join. */
    void begin(Frame frame) {
        count = 1;
        open = frame.length() <= maxFrameBytes
                && segment.wrap(frame)
                && segment.payloadLength() >= MIN_SEGMENT_BYTES
                && (segment.flags() & (SPECIAL_FLAGS | PUSH)) == 0
                && connections.contains(segment)
                && segment.hasReproducibleChecksums();
        if (open) {
            ipv4 = segment.isIpv4();
            tcp = segment.tcpStart();
            headerBytes = segment.payloadStart();
            segmentBytes = segment.payloadLength();
            firstSequence = segment.sequence();
            firstIdentification = segment.identification();
            payloadBytes = segmentBytes;
            copyCommon(frame, common);
        }
    }

    /** Returns whether the frame has joined. The caller then appends its bytes from {@link #headerBytes} on. */
    boolean join(Frame frame) {
        if (!open
                || !segment.wrap(frame)
                || !isNext()
                || !hasSameHeaders(frame)
                || !segment.hasReproducibleChecksums()) {
            return false;
        }
        count++;
        payloadBytes += segment.payloadLength();
        lastFlags = segment.flags();
        open = segment.payloadLength() == segmentBytes && (lastFlags & PUSH) == 0;
        return true;
    }

    /** Whether another segment could join. */
    boolean isOpen() {
        return open;
    }

    int headerBytes() {
        return headerBytes;
    }

    /** Ends the merged frame. If any segment has joined, writes its virtio header, and after that its own headers. */
    void finish(ByteBuffer into, int at) {
        if (count > 1) {
            restoreHeaders();
            Offloads.writeMergedTcp(into, at, ipv4, tcp, headerBytes, segmentBytes);
            into.put(at + Offloads.HEADER_BYTES, common, 0, headerBytes);
        }
        open = false;
        count = 0;
    }

    private boolean isNext() {
        int length = segment.payloadLength();
        return segment.isIpv4() == ipv4
                && segment.payloadStart() == headerBytes
                && length > 0
                && length <= Math.min(segmentBytes, MAX_MERGED_BYTES - headerBytes - payloadBytes)
                && segment.sequence() == firstSequence + payloadBytes
                && (!ipv4 || segment.identification() == (char) (firstIdentification + count));
    }

    private boolean hasSameHeaders(Frame frame) {
        copyCommon(frame, candidate);
        return Arrays.equals(common, 0, headerBytes, candidate, 0, headerBytes);
    }

    private void copyCommon(Frame frame, byte[] into) {
        System.arraycopy(frame.bytes(), 0, into, 0, headerBytes);
        if (ipv4) {
            Bytes.put32(into, IPV4_LENGTH, 0);
            Bytes.put16(into, IPV4_CHECKSUM, 0);
        } else {
            Bytes.put16(into, IPV6_LENGTH, 0);
        }
        Bytes.put32(into, tcp + SEQUENCE, 0);
        into[tcp + FLAGS] &= (byte) ~PUSH;
        Bytes.put16(into, tcp + CHECKSUM, 0);
    }

    /** As a sender leaves them to its NIC: TCP's checksum holds the sum of the pseudo-header alone. */
    private void restoreHeaders() {
        int end = headerBytes + payloadBytes;
        if (ipv4) {
            Bytes.put32(common, IPV4_LENGTH, (end - IP) << Short.SIZE | firstIdentification);
            InternetChecksum.fill(common, IPV4_CHECKSUM, IP, tcp, 0);
        } else {
            Bytes.put16(common, IPV6_LENGTH, end - tcp);
        }
        Bytes.put32(common, tcp + SEQUENCE, firstSequence);
        common[tcp + FLAGS] = (byte) lastFlags;
        long pseudoHeader = InternetChecksum.pseudoHeader(common, IP, Layout.TCP, tcp, end);
        Bytes.put16(common, tcp + CHECKSUM, InternetChecksum.fold(pseudoHeader));
    }
}
