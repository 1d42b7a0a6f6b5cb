package org.refrain.common.wire;

import java.util.Arrays;
import org.refrain.common.Internal;
import org.refrain.common.frame.Bytes;

/**
 * Reads or writes fields one after another within a range. Passing the end does not throw: it marks the cursor as
 * overrun, so that a parser checks once, after its last field.
 */
public final class Cursor {
    private byte[] bytes = new byte[0];
    private int at;
    private int end;
    private boolean overrun;

    public Cursor over(byte[] array, int from, int to) {
        bytes = array;
        at = from;
        end = to;
        overrun = from > to;
        return this;
    }

    public int position() {
        return at;
    }

    public int remaining() {
        return end - at;
    }

    @Internal
    public boolean isOverrun() {
        return overrun;
    }

    /** Moves on by {@code length} bytes, and returns whether they were there. */
    public boolean skip(int length) {
        overrun |= length < 0 || length > end - at;
        if (!overrun) {
            at += length;
        }
        return !overrun;
    }

    public int u8() {
        return skip(1) ? Bytes.u8(bytes, at - 1) : 0;
    }

    public int u16() {
        return skip(2) ? Bytes.u16(bytes, at - 2) : 0;
    }

    public int i32() {
        return skip(4) ? Bytes.i32(bytes, at - 4) : 0;
    }

    public long i64() {
        return skip(8) ? Bytes.i64(bytes, at - 8) : 0;
    }

    /** A number below 32,768: one byte if below 128, or else two with the top bit set. */
    public int number() {
        int first = u8();
        return first < 0x80 ? first : (first & 0x7F) << 8 | u8();
    }

    public byte[] bytes(int length) {
        return skip(length) ? Arrays.copyOfRange(bytes, at - length, at) : new byte[0];
    }

    @Internal
    public Cursor putU8(int value) {
        if (skip(1)) {
            bytes[at - 1] = (byte) value;
        }
        return this;
    }

    @Internal
    public Cursor putU16(int value) {
        if (skip(2)) {
            Bytes.put16(bytes, at - 2, value);
        }
        return this;
    }

    @Internal
    public Cursor putI32(int value) {
        if (skip(4)) {
            Bytes.put32(bytes, at - 4, value);
        }
        return this;
    }

    @Internal
    public Cursor putI64(long value) {
        if (skip(8)) {
            Bytes.put64(bytes, at - 8, value);
        }
        return this;
    }

    @Internal
    public Cursor putNumber(int value) {
        return value < 0x80 ? putU8(value) : putU16(value | 0x8000);
    }

    public Cursor put(byte[] source, int from, int length) {
        if (skip(length)) {
            System.arraycopy(source, from, bytes, at - length, length);
        }
        return this;
    }
}
