package org.refrain.common.header;

/** Writes bits, the most significant first. The caller sees to it that there is room. */
public final class BitWriter {
    private byte[] out = new byte[0];
    private int at;
    private long pending;
    private int pendingBits;

    public void open(byte[] target, int from) {
        out = target;
        at = from;
        pendingBits = 0;
    }

    /** Writes a value that fits in {@code bits}, which is at most 48. */
    public void write(long value, int bits) {
        pending = pending << bits | value;
        pendingBits += bits;
        while (pendingBits >= Byte.SIZE) {
            pendingBits -= Byte.SIZE;
            out[at++] = (byte) (pending >>> pendingBits);
        }
    }

    /** Writes a flag and returns it, so that a writer's conditions mirror its reader's. */
    public boolean flag(boolean set) {
        write(set ? 1 : 0, 1);
        return set;
    }

    /** Writes a flag for each bit of {@code set}, the lowest first, which says whether {@code subset} has it too. */
    public void writeSubset(int set, int subset) {
        long flags = 0;
        for (int left = set; left != 0; left &= left - 1) {
            flags = flags << 1 | (subset >>> Integer.numberOfTrailingZeros(left) & 1);
        }
        write(flags, Integer.bitCount(set));
    }

    /** Fills the last byte with zeros and returns the offset after it. */
    public int close() {
        write(0, -pendingBits & 7);
        return at;
    }
}
