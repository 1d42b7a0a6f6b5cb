package org.refrain.common.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The one's complement sum of RFC 1071. */
public final class InternetChecksum {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private InternetChecksum() {}

    /** The sum of a range that starts on an even offset of its packet. */
    public static int sum(byte[] bytes, int from, int to) {
        // The sum does not depend on byte order, so the words are read as the CPU likes them.
        long words = 0;
        long highHalves = 0;
        int count = (to - from) / Long.BYTES;
        for (int i = 0; i < count; i++) {
            long word = (long) LONG.get(bytes, from + i * Long.BYTES);
            words += word;
            highHalves += word >>> 32;
        }
        long sum = words - (highHalves << 32) + highHalves;
        for (int at = from + count * Long.BYTES, shift = 0; at < to; at++, shift ^= 8) {
            sum += (bytes[at] & 0xFF) << shift;
        }
        return Character.reverseBytes((char) fold(sum));
    }

    public static int fold(long sum) {
        long folded = (sum >>> 32) + (sum & 0xFFFF_FFFFL);
        folded = (folded >>> 16) + (folded & 0xFFFF);
        folded = (folded >>> 16) + (folded & 0xFFFF);
        return (int) ((folded >>> 16) + (folded & 0xFFFF));
    }

    /** Fills in the checksum of a range that contains its field. */
    public static void fill(byte[] bytes, int field, int from, int to, long pseudoHeader) {
        Words.put(bytes, field, 0);
        Words.put(bytes, field, ~fold(pseudoHeader + sum(bytes, from, to)));
    }

    /** As {@link #fill}, with zero written in its other form, because to UDP it would mean "no checksum". */
    public static void fillNonZero(byte[] bytes, int field, int from, int to, long pseudoHeader) {
        fill(bytes, field, from, to, pseudoHeader);
        if (Words.get(bytes, field) == 0) {
            Words.put(bytes, field, 0xFFFF);
        }
    }

    /** The sum of the pseudo-header of the TCP or UDP packet at {@code transport}. */
    public static long pseudoHeader(byte[] bytes, int ip, int protocol, int transport, int end) {
        long common = (long) protocol + end - transport;
        if (bytes[ip] >> 4 == 4) {
            return common + sum(bytes, ip + 12, ip + 20);
        }
        int destination = finalDestination(bytes, ip, transport);
        return common + sum(bytes, ip + 8, ip + 24) + sum(bytes, destination, destination + 16);
    }

    /** With a routing header still to follow, the checksum covers the route's last address. */
    private static int finalDestination(byte[] bytes, int ip, int transport) {
        int routing = ip + 40;
        if (bytes[ip + 6] != 43 || routing + 24 > transport || bytes[routing + 3] == 0) {
            return ip + 24;
        }
        boolean segmentRouting = bytes[routing + 2] == 4;
        return segmentRouting ? routing + 8 : routing + (bytes[routing + 1] & 0xFF) * 8 - 8;
    }
}
