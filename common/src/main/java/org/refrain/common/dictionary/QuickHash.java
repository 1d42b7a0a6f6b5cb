package org.refrain.common.dictionary;

import org.refrain.common.frame.Bytes;

/**
 * A hash of 128 bits at a tenth of MD5's cost. It resists no attack, which a name of 32 bits never did: exactness rests
 * on the comparison of each hit, and on a bundle's keyed check. It is part of the wire format.
 */
final class QuickHash {
    /** Also the shortest input. */
    static final int STRIPE_BYTES = 32;

    // The fractions of the square roots of 2, 3, 5 and 7.
    private static final long K0 = 0x6A09_E667_F3BC_C908L;
    private static final long K1 = 0xBB67_AE85_84CA_A73BL;
    private static final long K2 = 0x3C6E_F372_FE94_F82BL;
    private static final long K3 = 0xA54F_F53A_5F1D_36F1L;

    private QuickHash() {}

    static void hash(byte[] bytes, int start, int length, byte[] into) {
        long left = K0 + length;
        long right = K1;
        int last = start + length - STRIPE_BYTES;
        for (int at = start; at < last; at += STRIPE_BYTES) {
            left = absorb(left, bytes, at);
            right = absorb(right, bytes, at + STRIPE_BYTES / 2);
        }
        left = absorb(left, bytes, last);
        right = absorb(right, bytes, last + STRIPE_BYTES / 2);
        long high = fold(left ^ K2, right ^ K3);
        Bytes.put64(into, 0, high);
        Bytes.put64(into, Long.BYTES, fold(left ^ K0, high ^ K1));
    }

    private static long absorb(long state, byte[] bytes, int at) {
        return fold(Bytes.littleEndian64(bytes, at) ^ state, Bytes.littleEndian64(bytes, at + Long.BYTES) ^ K2);
    }

    /** Both halves of the signed product. */
    private static long fold(long one, long other) {
        return (one * other) ^ Math.multiplyHigh(one, other);
    }
}
