package org.refrain.compressor.search;

import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Search;

/**
 * Reads the block as one long number and multiplies it by a constant. Each byte of the product then depends on the
 * eight or so bytes up to it and not on their position, so two multiplications give a rolling hash for eight places.
 * Places whose byte is small are picked, with a skip after each that evens out the gaps.
 */
final class ProductSelector implements Selector {
    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
    private static final long LOW_BITS = 0x7F * EACH_BYTE;
    private static final long TOP_BITS = ~LOW_BITS;
    /** Moves the top bits of all eight bytes into the highest byte. */
    private static final long GATHER = 0x0002_0408_1020_4081L;
    /** Positive like the words, which lose their top bits, because Java's high product is signed. */
    private static final long FACTOR = 0x5E37_79B9_7F4A_7C15L;

    private final int window;
    private final int skip;
    /** Added to a byte's low bits, this carries into the top one unless the byte is small. */
    private final long bias;

    ProductSelector(Search search) {
        window = search.window();
        int smallValues = (2 * 256 + search.period() - 1) / search.period();
        skip = search.period() + 1 - 256 / smallValues;
        bias = (0x80 - smallValues) * EACH_BYTE;
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int last = length - window;
        int count = 0;
        int earliest = 0;
        // A window is judged by the product's byte just after its first word.
        long carry = Math.multiplyHigh(Bytes.littleEndian64(bytes, start) & LOW_BITS, FACTOR);
        for (int base = 0; base <= last; base += Long.SIZE) {
            long places = 0;
            int span = Math.min(Long.SIZE, length - base - 2 * Long.BYTES + 1);
            for (int at = 0; at < span; at += Long.BYTES) {
                long word = Bytes.littleEndian64(bytes, start + base + Long.BYTES + at) & LOW_BITS;
                long low = word * FACTOR;
                long product = low + carry;
                carry = Math.multiplyHigh(word, FACTOR) + ((low & ~product) >>> 63);
                long small = ~(((product & LOW_BITS) + bias) | product) & TOP_BITS;
                places |= (small * GATHER) >>> 56 << at;
            }
            for (; places != 0; places &= places - 1) {
                int offset = base + Long.numberOfTrailingZeros(places);
                // All ones if it is picked. A branch would be mispredicted every other time.
                int picked = ((earliest - offset - 1) & (offset - last - 1)) >> 31;
                offsets[count] = offset;
                count -= picked;
                earliest += (offset + skip - earliest) & picked;
            }
        }
        return count;
    }
}
