package org.refrain.common.header;

import java.util.Arrays;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;

/**
 * A header with its fields zeroed and its lengths and checksums marked. Flows of one kind between two hosts have the
 * same skeleton.
 */
public final class Skeleton {
    /** An edit costs more than this many unchanged bytes within it. */
    private static final int MAX_BRIDGED_BYTES = 1;

    final byte[] bytes = new byte[Records.MAX_COVERED_BYTES];
    final Shape shape = new Shape();
    private int length;
    private int prefix;

    Skeleton() {}

    /** The count of bytes covered, with the prefix. */
    public int length() {
        return length;
    }

    public void set(Skeleton other) {
        length = other.length;
        prefix = other.prefix;
        System.arraycopy(other.bytes, 0, bytes, 0, length);
        shape.set(other.shape);
    }

    public boolean matches(Skeleton other) {
        return prefix == other.prefix && Arrays.equals(bytes, 0, length, other.bytes, 0, other.length);
    }

    public long hash() {
        long hash = Bytes.littleEndian64(bytes, length - Long.BYTES) + length;
        for (int at = 0; at + Long.BYTES < length; at += Long.BYTES) {
            hash = Long.rotateLeft(hash * 0x9E37_79B9_7F4A_7C15L, 29) + Bytes.littleEndian64(bytes, at);
        }
        return hash;
    }

    /** Writes what turns {@code old} into this skeleton. */
    public void writeEdits(BitWriter out, Skeleton old) {
        if (out.flag(length != old.length || prefix != old.prefix)) {
            out.write(length, Records.LENGTH_BITS);
            if (out.flag(prefix != old.prefix)) {
                out.write(prefix, Prefix.CODE_BITS);
            }
        }
        int done = 0;
        int start = nextDifference(old, 0);
        while (out.flag(start < length)) {
            int end;
            int next = start;
            do {
                end = next + 1;
                next = nextDifference(old, end);
            } while (next < length && next - end <= MAX_BRIDGED_BYTES);
            Records.GAP.write(out, start - done);
            Records.RUN.write(out, end - start - 1);
            for (int at = start; at < end; at++) {
                out.write(Bytes.u8(bytes, at), Byte.SIZE);
            }
            done = end;
            start = next;
        }
    }

    /** Applies edits. After false, for malformed ones, the skeleton is of no use until it is set again. */
    public boolean readEdits(BitReader in) {
        if (in.flag()) {
            int oldLength = length;
            length = in.read(Records.LENGTH_BITS);
            prefix = in.flag() ? in.read(Prefix.CODE_BITS) : prefix;
            Arrays.fill(bytes, Math.min(oldLength, length), length, (byte) 0);
        }
        if (prefix > Prefix.MAX_QUIC || payloadStart() < Ethernet.HEADER_BYTES) {
            return false;
        }
        int at = 0;
        while (in.flag()) {
            at += Records.GAP.read(in);
            int end = at + Records.RUN.read(in) + 1;
            if (end > length) {
                return false;
            }
            while (at < end) {
                bytes[at++] = (byte) in.read(Byte.SIZE);
            }
        }
        shape.find(bytes, payloadStart(), prefix);
        return true;
    }

    /** Takes a frame's first bytes as they are. */
    void copy(byte[] frame, int payloadStart, int prefixCode) {
        prefix = prefixCode;
        length = payloadStart + Prefix.length(prefix);
        System.arraycopy(frame, 0, bytes, 0, length);
        shape.find(frame, payloadStart, prefix);
    }

    int payloadStart() {
        return length - Prefix.length(prefix);
    }

    /** Returns a field's value and leaves zeros in its place. */
    int cut(Field field, byte[] frame) {
        int at = shape.offset(field);
        int value;
        switch (field.code().bits()) {
            case 8 -> {
                value = Bytes.u8(frame, at);
                bytes[at] = 0;
            }
            case 16 -> {
                value = Bytes.u16(frame, at);
                Bytes.put16(bytes, at, 0);
            }
            case 24 -> {
                value = Bytes.i32(frame, at) >>> 8;
                Bytes.put32(bytes, at, bytes[at + 3] & 0xFF);
            }
            default -> {
                value = inFieldOrder(field, Bytes.i32(frame, at));
                Bytes.put32(bytes, at, 0);
            }
        }
        return value;
    }

    void paste(Field field, int value, byte[] frame) {
        int at = shape.offset(field);
        switch (field.code().bits()) {
            case 8 -> frame[at] = (byte) value;
            case 16 -> Bytes.put16(frame, at, value);
            case 24 -> Bytes.put32(frame, at, value << 8 | Bytes.u8(frame, at + 3));
            default -> Bytes.put32(frame, at, inFieldOrder(field, value));
        }
    }

    private int inFieldOrder(Field field, int word) {
        return prefix == Prefix.WIREGUARD && field == Field.LONG_COUNTER ? Integer.reverseBytes(word) : word;
    }

    private int nextDifference(Skeleton old, int from) {
        int at = from;
        while (at < length && bytes[at] == (at < old.length ? old.bytes[at] : 0)) {
            at++;
        }
        return at;
    }
}
