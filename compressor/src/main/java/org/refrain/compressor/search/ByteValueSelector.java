package org.refrain.compressor.search;

import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Search;

/**
 * Picks the places where a byte's low seven bits are zero, eight bytes at a step. That is one place in 128 of random
 * bytes, for a fraction of the cost of a rolling hash, and useless on anything else.
 */
final class ByteValueSelector implements Selector {
    private static final long LOW_BITS = 0x7F7F_7F7F_7F7F_7F7FL;

    private final int window;

    ByteValueSelector(Search search) {
        window = search.window();
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int count = 0;
        for (int at = 0; at + Long.BYTES + window <= length; at += Long.BYTES) {
            // The sum carries into a byte's top bit unless its low bits are all zero.
            long zeros = ~(((Bytes.littleEndian64(bytes, start + at) & LOW_BITS) + LOW_BITS) | LOW_BITS);
            for (; zeros != 0; zeros &= zeros - 1) {
                offsets[count++] = at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        return count;
    }
}
