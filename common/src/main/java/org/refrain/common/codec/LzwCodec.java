package org.refrain.common.codec;

import java.util.Arrays;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;

/**
 * LZW with codes packed from the high bit down. Codes 0 to 255 are bytes, and the n-th code, counting from 0, defines
 * code 256 + n and takes as many bits as 256 + n needs. A block is too short to need a limit on the table.
 */
public final class LzwCodec implements Codec {
    private static final int FIRST_PHRASE = 256;

    /** Open addressing from a phrase and its next byte, as {@code key + 1} in the high half, to the longer phrase. */
    private final long[] table = new long[4 * (Dictionary.MAX_PAYLOAD_BYTES + 1)];
    /** Where the output of each code so far began. A phrase is one such output and the byte after it. */
    private final int[] starts = new int[Dictionary.MAX_PAYLOAD_BYTES + 2];

    @Override
    public int compress(byte[] bytes, int start, int length, byte[] into) {
        if (length == 0) {
            return FAILED;
        }
        int mask = Integer.highestOneBit(length) * 4 - 1;
        Arrays.fill(table, 0, mask + 1, 0);
        long bits = 0;
        int bitCount = 0;
        int size = 0;
        int next = FIRST_PHRASE;
        int phrase = Bytes.u8(bytes, start);
        for (int i = 1; i <= length; i++) {
            int value = i < length ? Bytes.u8(bytes, start + i) : 0;
            int key = (phrase << Byte.SIZE | value) + 1;
            int slot = slotOf(key, mask);
            if (i < length && table[slot] != 0) {
                phrase = (int) table[slot];
                continue;
            }
            bits = bits << width(next) | phrase;
            for (bitCount += width(next); bitCount >= Byte.SIZE && size < length; bitCount -= Byte.SIZE) {
                into[size++] = (byte) (bits >>> (bitCount - Byte.SIZE));
            }
            table[slot] = (long) key << Integer.SIZE | next++;
            phrase = value;
        }
        if (bitCount > 0 && size < length) {
            into[size++] = (byte) (bits << (Byte.SIZE - bitCount));
        }
        return size < length ? size : FAILED;
    }

    @Override
    public int decompress(byte[] bytes, int start, int length, byte[] into) {
        int limit = Math.min(into.length, Dictionary.MAX_PAYLOAD_BYTES);
        long bits = 0;
        int bitCount = 0;
        int size = 0;
        int codes = 0;
        for (int i = 0; i < length; i++) {
            bits = bits << Byte.SIZE | Bytes.u8(bytes, start + i);
            bitCount += Byte.SIZE;
            int width = width(FIRST_PHRASE + codes);
            if (bitCount >= width) {
                bitCount -= width;
                starts[codes] = size;
                size = expand((int) (bits >>> bitCount) & ((1 << width) - 1), codes++, into, limit);
                if (size == FAILED) {
                    break;
                }
            }
        }
        return size;
    }

    @Override
    public void close() {}

    private int expand(int code, int codesBefore, byte[] into, int limit) {
        int size = starts[codesBefore];
        int earlier = code - FIRST_PHRASE;
        if (earlier >= codesBefore) {
            return FAILED;
        }
        int length = earlier < 0 ? 1 : starts[earlier + 1] - starts[earlier] + 1;
        if (size + length > limit) {
            return FAILED;
        }
        // Byte by byte, because a phrase may end in its own first byte.
        for (int i = 0; i < length; i++) {
            into[size + i] = earlier < 0 ? (byte) code : into[starts[earlier] + i];
        }
        return size + length;
    }

    private int slotOf(int key, int mask) {
        int slot = ((key * 0x9E3779B1) >>> 16) & mask;
        while (table[slot] != 0 && table[slot] >>> Integer.SIZE != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static int width(int nextCode) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(nextCode);
    }
}
