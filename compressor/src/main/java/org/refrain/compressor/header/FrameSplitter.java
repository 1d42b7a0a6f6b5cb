package org.refrain.compressor.header;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.header.Field;
import org.refrain.common.header.Header;
import org.refrain.common.header.Prefix;
import org.refrain.common.header.Records;

/** Splits a frame into header, payload and padding, and makes the keys under which to look for a reference. */
final class FrameSplitter {
    private static final int MAX_PADDED_LENGTH = 255;
    private static final long MIX = 0x9E37_79B9_7F4A_7C15L;

    /** Has the frame's length but only its first bytes, which is all that a layout depends on. */
    private final Frame front = new Frame(Records.MAX_FRAME_BYTES);

    private final Layout layout = new Layout();
    private final PrefixFinder prefixes = new PrefixFinder();
    private long flowKey;
    private long kindKey;

    void split(byte[] frame, int length, boolean coverPrefix, Header into) {
        System.arraycopy(frame, 0, front.bytes(), 0, Math.min(length, Records.MAX_COVERED_BYTES));
        boolean parsed = layout.parse(front.setLength(length), true);
        int start = parsed ? Math.min(layout.payloadStart(), Records.MAX_COVERED_BYTES) : Ethernet.HEADER_BYTES;
        int packetEnd = parsed ? layout.payloadEnd() : length;
        prefixes.clear();
        boolean roomForPrefix = parsed && start + Prefix.MAX_QUIC <= Records.MAX_COVERED_BYTES;
        into.read(frame, start, coverPrefix && roomForPrefix ? prefixes.find(frame, layout) : Prefix.NONE, packetEnd);
        if (packetEnd < length) {
            if (length <= MAX_PADDED_LENGTH && isZero(frame, packetEnd, length)) {
                into.set(Field.PADDED_LENGTH, length);
            } else {
                into.set(Field.TRAILER_LENGTH, length - packetEnd);
            }
        }

        long type = (long) linkType(frame, length) << 16 | (layout.protocol() & 0xFF) << 8;
        long addresses = Bytes.littleEndian64(frame, 0) * MIX + Bytes.i32(frame, 8);
        kindKey = (type | into.skeleton().length()) * MIX;
        flowKey = ((addresses * MIX + type) * MIX + layout.flowHash()) * MIX + prefixes.stream();
    }

    /** Equal for one direction of one connection. */
    long flowKey() {
        return flowKey;
    }

    /** Equal for headers of the same protocols and length. */
    long kindKey() {
        return kindKey;
    }

    /** Learns from the last frame, whose record was kept. */
    void commit() {
        prefixes.commit();
    }

    /** The EtherType, and the VLAN if there is one. */
    private static int linkType(byte[] frame, int length) {
        boolean tagged = Ethernet.typeOffset(frame, 0, length) > Ethernet.ADDRESSES_BYTES;
        int vlan = tagged ? Bytes.u16(frame, Ethernet.HEADER_BYTES) & 0xFFF : 0;
        return vlan << 16 | Bytes.u16(frame, Ethernet.ADDRESSES_BYTES);
    }

    private static boolean isZero(byte[] frame, int from, int to) {
        int bits = 0;
        for (int at = from; at < to; at++) {
            bits |= frame[at];
        }
        return bits == 0;
    }
}
