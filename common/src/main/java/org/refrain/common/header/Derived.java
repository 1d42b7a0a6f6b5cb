package org.refrain.common.header;

import static org.refrain.common.segment.InternetChecksum.fold;
import static org.refrain.common.segment.InternetChecksum.sum;

import org.refrain.common.frame.Bytes;

/**
 * Lengths and checksums, which follow from the rest of a frame. In a skeleton the right value has changed places with a
 * fixed mark. So right values never differ between frames, and wrong ones still come back as they were.
 */
final class Derived {
    private static final int RIGHT = 1;
    /** The sum of the pseudo-header alone, as in a capture from a host that leaves checksums to its NIC. */
    private static final int UNFINISHED = 2;

    private Derived() {}

    /** Copies each length from {@code source} to {@code target}, marking it or, which is the same, restoring it. */
    static void exchangeLengths(Shape shape, byte[] source, byte[] target, int packetEnd) {
        for (int layer = 0; layer < shape.layers(); layer++) {
            int at = shape.layerOffset(layer);
            int length = packetEnd - at;
            switch (shape.layerKind(layer)) {
                case Shape.IPV4 -> exchange(source, target, at + 2, length);
                case Shape.IPV6 -> exchange(source, target, at + 4, length - 40);
                case Shape.UDP -> exchange(source, target, at + 4, length);
                case Shape.GTP -> exchange(source, target, at + 2, length - 8);
                case Shape.PPPOE, Shape.MODBUS -> exchange(source, target, at + 4, length - 6);
                default -> {}
            }
        }
    }

    /** Marks checksums in a skeleton, or restores them if {@code target} is the frame itself. */
    static void exchangeChecksums(Shape shape, byte[] frame, byte[] target, int packetEnd) {
        // From the inside out, because a tunnel's checksum covers those within it.
        for (int layer = shape.layers() - 1; layer >= 0; layer--) {
            int at = shape.layerOffset(layer);
            int kind = shape.layerKind(layer);
            if (kind == Shape.IPV4) {
                int sum = sum(frame, at, at + (frame[at] & 0xF) * 4);
                exchange(frame, target, at + 10, checksum(sum, Bytes.u16(frame, at + 10)));
            } else if (kind == Shape.TCP || kind == Shape.UDP) {
                exchangeTransport(frame, target, kind == Shape.UDP, shape.ipOffset(layer), at, packetEnd);
            }
        }
    }

    private static void exchangeTransport(byte[] frame, byte[] target, boolean udp, int ip, int at, int end) {
        int field = at + (udp ? 6 : 16);
        int stated = Bytes.u16(frame, field);
        if (udp && stated == 0) {
            return;
        }
        int addresses = frame[ip] >> 4 == 4 ? sum(frame, ip + 12, ip + 20) : sum(frame, ip + 8, ip + 40);
        int pseudoHeader = fold((long) addresses + (udp ? 17 : 6) + end - at);
        int computed = checksum(pseudoHeader + sum(frame, at, end), stated);
        int right = udp && computed == 0 ? 0xFFFF : computed;
        int unfinished = swap(pseudoHeader, right, RIGHT);
        int exchanged = target == frame
                ? swap(swap(stated, unfinished, UNFINISHED), right, RIGHT)
                : swap(swap(stated, right, RIGHT), unfinished, UNFINISHED);
        Bytes.put16(target, field, exchanged);
    }

    private static void exchange(byte[] source, byte[] target, int field, int right) {
        Bytes.put16(target, field, swap(Bytes.u16(source, field), right, RIGHT));
    }

    private static int swap(int value, int one, int other) {
        return value == one || value == other ? value ^ one ^ other : value;
    }

    /** The checksum for a sum that took in the checksum's own field while that held {@code stated}. */
    private static int checksum(int sum, int stated) {
        return fold(sum + 0xFFFFL - stated) ^ 0xFFFF;
    }
}
