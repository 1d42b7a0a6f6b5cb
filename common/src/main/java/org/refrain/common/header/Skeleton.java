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

    private static final int FLAGS = Field.FLAGS.index();
    private static final int FLOW_LABEL = Field.FLOW_LABEL.index();
    private static final int LONG_COUNTER = Field.LONG_COUNTER.index();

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

    /** Moves the frame's fields into {@code values}, and leaves zeros in their places. */
    void cut(byte[] frame, int[] values) {
        int fields = shape.fields();
        for (int left = fields & Field.OF_16_BITS; left != 0; left &= left - 1) {
            int index = Integer.numberOfTrailingZeros(left);
            values[index] = Bytes.u16(frame, shape.offset(index));
            Bytes.put16(bytes, shape.offset(index), 0);
        }
        for (int left = fields & Field.OF_32_BITS; left != 0; left &= left - 1) {
            int index = Integer.numberOfTrailingZeros(left);
            values[index] = inFieldOrder(index, Bytes.i32(frame, shape.offset(index)));
            Bytes.put32(bytes, shape.offset(index), 0);
        }
        if ((fields & 1 << FLAGS) != 0) {
            values[FLAGS] = Bytes.u8(frame, shape.offset(FLAGS));
            bytes[shape.offset(FLAGS)] = 0;
        }
        if ((fields & 1 << FLOW_LABEL) != 0) {
            int at = shape.offset(FLOW_LABEL);
            values[FLOW_LABEL] = Bytes.i32(frame, at) >>> Byte.SIZE;
            Bytes.put32(bytes, at, Bytes.u8(frame, at + 3));
        }
    }

    /** Writes the skeleton into a frame, with the fields in their places. */
    void paste(int[] values, byte[] frame) {
        System.arraycopy(bytes, 0, frame, 0, length);
        int fields = shape.fields();
        for (int left = fields & Field.OF_16_BITS; left != 0; left &= left - 1) {
            int index = Integer.numberOfTrailingZeros(left);
            Bytes.put16(frame, shape.offset(index), values[index]);
        }
        for (int left = fields & Field.OF_32_BITS; left != 0; left &= left - 1) {
            int index = Integer.numberOfTrailingZeros(left);
            Bytes.put32(frame, shape.offset(index), inFieldOrder(index, values[index]));
        }
        if ((fields & 1 << FLAGS) != 0) {
            frame[shape.offset(FLAGS)] = (byte) values[FLAGS];
        }
        if ((fields & 1 << FLOW_LABEL) != 0) {
            int at = shape.offset(FLOW_LABEL);
            Bytes.put32(frame, at, values[FLOW_LABEL] << Byte.SIZE | Bytes.u8(frame, at + 3));
        }
    }

    private int inFieldOrder(int index, int word) {
        return prefix == Prefix.WIREGUARD && index == LONG_COUNTER ? Integer.reverseBytes(word) : word;
    }

    private int nextDifference(Skeleton old, int from) {
        int at = from;
        while (at < length && bytes[at] == (at < old.length ? old.bytes[at] : 0)) {
            at++;
        }
        return at;
    }
}
