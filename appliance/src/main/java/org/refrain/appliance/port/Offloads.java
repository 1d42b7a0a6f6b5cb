package org.refrain.appliance.port;

import java.nio.ByteBuffer;

/** The work that a frame's sender left to a NIC, as the kernel states it in a virtio_net_hdr. Reused for each frame. */
final class Offloads {
    static final int HEADER_BYTES = 10;

    private static final int NEEDS_CHECKSUM = 1;
    private static final int TCP_V4 = 1;
    private static final int TCP_V6 = 4;
    private static final int UDP_DATAGRAMS = 5;
    private static final int CLASSIC_ECN = 0x80;

    private boolean needsChecksum;
    private int mergeType;
    private int segmentBytes;
    private int checksumStart;
    private int checksumOffset;

    static boolean leavesWork(ByteBuffer bytes, int at) {
        return (bytes.get(at) & NEEDS_CHECKSUM) != 0 || bytes.get(at + 1) != 0;
    }

    static void writeFinished(ByteBuffer bytes, int at) {
        bytes.putLong(at, 0).putChar(at + Long.BYTES, (char) 0);
    }

    /** Asks the kernel to cut the frame behind the header and to finish the checksums, if any device needs that. */
    static void writeMergedTcp(ByteBuffer bytes, int at, boolean ipv4, int tcp, int headerBytes, int segmentBytes) {
        bytes.put(at, (byte) NEEDS_CHECKSUM)
                .put(at + 1, (byte) (ipv4 ? TCP_V4 : TCP_V6))
                .putChar(at + 2, (char) headerBytes)
                .putChar(at + 4, (char) segmentBytes)
                .putChar(at + 6, (char) tcp)
                .putChar(at + 8, (char) TcpSegment.CHECKSUM);
    }

    /** The kernel counts without the outer VLAN tag, so the caller says how many bytes it has put back. */
    void read(ByteBuffer bytes, int at, int tagBytes) {
        needsChecksum = (bytes.get(at) & NEEDS_CHECKSUM) != 0;
        mergeType = Byte.toUnsignedInt(bytes.get(at + 1));
        segmentBytes = bytes.getChar(at + 4);
        checksumStart = bytes.getChar(at + 6) + tagBytes;
        checksumOffset = bytes.getChar(at + 8);
    }

    boolean needsChecksum() {
        return needsChecksum;
    }

    /** Where the unfinished sum starts. In a merged frame, that is the header at which it is cut. */
    int checksumStart() {
        return checksumStart;
    }

    /** The place of the checksum's field, from its start. */
    int checksumOffset() {
        return checksumOffset;
    }

    boolean isMerged() {
        return mergeType != 0;
    }

    /** The type is that of the innermost packet. The kernel says nothing of a tunnel around it. */
    boolean isMergedTcp() {
        int type = mergeType & ~CLASSIC_ECN;
        return type == TCP_V4 || type == TCP_V6;
    }

    boolean isMergedUdp() {
        return mergeType == UDP_DATAGRAMS;
    }

    /** A sender says so whenever it sets CWR in RFC 3168's sense, and never under Accurate ECN. */
    boolean hasClassicEcn() {
        return (mergeType & CLASSIC_ECN) != 0;
    }

    /** The payload of each segment but the last. */
    int segmentBytes() {
        return segmentBytes;
    }
}
