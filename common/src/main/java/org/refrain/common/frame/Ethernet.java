package org.refrain.common.frame;

import java.util.HexFormat;

/** The Ethernet header: two addresses, any VLAN tags, then the EtherType. */
public final class Ethernet {
    public static final int ADDRESSES_BYTES = 12;
    public static final int HEADER_BYTES = 14;
    public static final int TAG_BYTES = 4;
    public static final int MAX_TAGS = 4;
    /** Shorter frames are padded to this length on the wire. */
    public static final int MIN_FRAME_BYTES = 60;

    public static final int IPV4 = 0x0800;
    public static final int IPV6 = 0x86DD;

    private Ethernet() {}

    /** The offset of the EtherType that follows the tags, or -1 if the frame ends before it. */
    public static int typeOffset(byte[] bytes, int start, int end) {
        int at = start + ADDRESSES_BYTES;
        for (int tags = 0; at + 2 <= end; tags++, at += TAG_BYTES) {
            if (tags == MAX_TAGS || !isTag(Bytes.u16(bytes, at))) {
                return at;
            }
        }
        return -1;
    }

    public static int typeOffset(Frame frame) {
        return typeOffset(frame.bytes(), 0, frame.length());
    }

    public static long destination(Frame frame) {
        return Bytes.i64(frame.bytes(), 0) >>> 16;
    }

    public static long source(Frame frame) {
        return Bytes.i64(frame.bytes(), 4) & 0xFFFF_FFFF_FFFFL;
    }

    public static void putAddresses(byte[] bytes, long destination, long source) {
        Bytes.put64(bytes, 4, source);
        Bytes.put16(bytes, 0, (int) (destination >>> 32));
        Bytes.put32(bytes, 2, (int) destination);
    }

    public static String format(long address) {
        byte[] bytes = new byte[Long.BYTES];
        Bytes.put64(bytes, 0, address);
        return HexFormat.ofDelimiter(":").formatHex(bytes, 2, Long.BYTES);
    }

    /** What a frame of this length takes on the wire, padding included. */
    public static int padded(int length) {
        return Math.max(length, MIN_FRAME_BYTES);
    }

    private static boolean isTag(int type) {
        return type == 0x8100 || type == 0x88A8 || type == 0x9100;
    }
}
