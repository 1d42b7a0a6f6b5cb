package org.refrain.link.fec;

import java.util.Arrays;
import org.refrain.common.frame.Bytes;
import org.refrain.common.wire.Cursor;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/** Copies of a stream's latest symbols, in a ring. A slot gets its buffer when it is first used. */
final class Symbols {
    private static final long NONE = Long.MIN_VALUE;

    private final int maxBytes;
    private final byte[][] buffers;
    private final long[] numbers;
    private final Cursor cursor = new Cursor();

    /** {@code slots} is a power of two. */
    Symbols(int slots, int maxBytes) {
        this.maxBytes = maxBytes;
        buffers = new byte[slots][0];
        numbers = new long[slots];
        Arrays.fill(numbers, NONE);
    }

    boolean contains(long number) {
        return numbers[slot(number)] == number;
    }

    void put(long number, Segment segment) {
        segment.write(cursor.over(claim(number), 0, maxBytes).putU16(segment.wireLength()));
    }

    /** Takes a symbol that was solved for, with any zeros after it. Returns whether it holds a segment, and views that. */
    boolean put(long number, byte[] symbol, int length, Segment view) {
        int end = lengthOf(symbol);
        if (end > length) {
            return false;
        }
        byte[] buffer = claim(number);
        System.arraycopy(symbol, 0, buffer, 0, end);
        return view.read(cursor.over(buffer, Repair.LENGTH_BYTES, end), buffer);
    }

    /** Adds a multiple of a symbol to the sum, and returns the symbol's length. */
    int addTo(byte[] sum, int factor, long number) {
        byte[] symbol = buffers[slot(number)];
        int length = lengthOf(symbol);
        Gf256.addMultiple(sum, factor, symbol, length);
        return length;
    }

    private byte[] claim(long number) {
        int slot = slot(number);
        if (buffers[slot].length == 0) {
            buffers[slot] = new byte[maxBytes];
        }
        numbers[slot] = number;
        return buffers[slot];
    }

    private int slot(long number) {
        return (int) number & (numbers.length - 1);
    }

    private static int lengthOf(byte[] symbol) {
        return Repair.LENGTH_BYTES + Bytes.u16(symbol, 0);
    }
}
