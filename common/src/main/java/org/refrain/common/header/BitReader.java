package org.refrain.common.header;

/** Reads bits, the most significant first. Past the end it reads zeros, and {@link #close} says so. */
public final class BitReader {
    private byte[] in = new byte[0];
    private int at;
    private int end;
    private long pending;
    private int pendingBits;

    public void open(byte[] source, int from, int to) {
        in = source;
        at = from;
        end = to;
        pendingBits = 0;
    }

    /** Reads at most 32 bits. */
    public int read(int bits) {
        while (pendingBits < bits) {
            pending = pending << Byte.SIZE | (at < end ? in[at] & 0xFF : 0);
            at++;
            pendingBits += Byte.SIZE;
        }
        pendingBits -= bits;
        return (int) (pending >>> pendingBits & ((1L << bits) - 1));
    }

    public boolean flag() {
        return read(1) != 0;
    }

    /** Reads a flag for each bit of a set that is not empty, the lowest first, and returns the bits so flagged. */
    public int readSubset(int set) {
        int count = Integer.bitCount(set);
        int subset = 0;
        for (int left = set, flags = read(count) << -count; flags != 0; left &= left - 1, flags <<= 1) {
            subset |= Integer.lowestOneBit(left) & flags >> 31;
        }
        return subset;
    }

    /** The offset after the last byte read, or -1 if that is past the end or its spare bits are not zero. */
    public int close() {
        return read(pendingBits) == 0 && at <= end ? at : -1;
    }
}
