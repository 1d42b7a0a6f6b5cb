package org.refrain.compressor.search;

import org.refrain.common.settings.Search;

/** MODP: picks the windows whose Rabin fingerprint is a multiple of the period. */
final class RabinSelector implements Selector {
    /** The low terms of x^32 + x^22 + x^2 + x + 1, which is irreducible over GF(2). */
    private static final int POLYNOMIAL = 0x0040_0007;

    private final int[] overflow = new int[256];
    private final int[] leaving = new int[256];
    private final int window;
    private final int period;

    RabinSelector(Search search) {
        window = search.window();
        period = search.period();
        for (int value = 0; value < 256; value++) {
            overflow[value] = timesPowerOfX(value, Integer.SIZE);
            leaving[value] = timesPowerOfX(value, Byte.SIZE * window);
        }
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int fingerprint = 0;
        int count = 0;
        for (int i = 0; i < length; i++) {
            fingerprint = (fingerprint << 8 | (bytes[start + i] & 0xFF)) ^ overflow[fingerprint >>> 24];
            if (i >= window) {
                fingerprint ^= leaving[bytes[start + i - window] & 0xFF];
            }
            if (i >= window - 1 && fingerprint % period == 0) {
                offsets[count++] = i - window + 1;
            }
        }
        return count;
    }

    private static int timesPowerOfX(int value, int power) {
        int product = value;
        for (int i = 0; i < power; i++) {
            product = (product << 1) ^ (product < 0 ? POLYNOMIAL : 0);
        }
        return product;
    }
}
