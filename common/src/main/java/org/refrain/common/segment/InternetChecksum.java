package org.refrain.common.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The one's complement sum of RFC 1071. */
public final class InternetChecksum {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private InternetChecksum() {}

    /** The unfolded sum of a range that starts on an even offset of its packet. */
    static long sum(byte[] bytes, int from, int to) {
        long sum = 0;
        int at = from;
        for (; at + 8 <= to; at += 8) {
            long word = (long) LONG.get(bytes, at);
            sum += (word >>> 32) + (word & 0xFFFF_FFFFL);
        }
        for (; at < to; at++) {
            sum += (bytes[at] & 0xFF) << ((at - from) % 2 == 0 ? 8 : 0);
        }
        return sum;
    }

    public static int fold(long sum) {
        long folded = sum;
        while (folded > 0xFFFF) {
            folded = (folded >>> 16) + (folded & 0xFFFF);
        }
        return (int) folded;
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
