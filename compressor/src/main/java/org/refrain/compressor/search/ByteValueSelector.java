package org.refrain.compressor.search;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Search;

/**
 * Picks the places where a byte's low seven bits are zero, eight bytes at a step. That is one place in 128 of random
 * bytes, for a fraction of the cost of a rolling hash, and useless on anything else. A long block needs fewer samples to
 * be found, and gets half: the places where the whole byte is zero.
 */
final class ByteValueSelector implements Selector {
    private static final long LOW_BITS = 0x7F7F_7F7F_7F7F_7F7FL;
    private static final int LONG_BLOCK_BYTES = 1024;

    private final int window;
    private final int[] markedWords = new int[Dictionary.MAX_PAYLOAD_BYTES / Long.BYTES + 1];

    ByteValueSelector(Search search) {
        window = search.window();
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        long topBits = length < LONG_BLOCK_BYTES ? 0 : ~LOW_BITS;
        int words = (length - window) / Long.BYTES;
        int marked = 0;
        // First the words that have a place, without a branch: each that was taken would be mispredicted.
        for (int word = 0; word < words; word++) {
            long zeros = zeros(bytes, start + word * Long.BYTES, topBits);
            markedWords[marked] = word;
            marked += (int) ((zeros | -zeros) >>> 63);
        }
        int count = 0;
        for (int i = 0; i < marked; i++) {
            int at = markedWords[i] * Long.BYTES;
            for (long zeros = zeros(bytes, start + at, topBits); zeros != 0; zeros &= zeros - 1) {
                offsets[count++] = at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        return count;
    }

    /** The top bit of each byte that is picked. The sum carries into it unless the low bits are all zero. */
    private static long zeros(byte[] bytes, int at, long topBits) {
        long word = Bytes.littleEndian64(bytes, at);
        return ~(((word & LOW_BITS) + LOW_BITS) | LOW_BITS | (word & topBits));
    }
}
