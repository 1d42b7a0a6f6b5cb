package org.refrain.compressor.search;

import org.refrain.common.dictionary.Region;

/**
 * Where each sample was last seen. A newcomer overwrites its slot and nothing is ever removed, so an answer is only a
 * candidate to be verified. A slot holds a block's name (32 bits), an offset in it (14) and more of the hash (18).
 */
public final class SampleIndex implements AutoCloseable {
    static final long EMPTY = 0;

    private static final int CHECK_BITS = 18;
    private static final long CHECK_MASK = (1L << CHECK_BITS) - 1;
    private static final long MAX_BYTES = 4L << 30;
    private static final long HUGE_PAGE_BYTES = 2 << 20;

    private final Region region;
    private final long slots;

    public SampleIndex(long historyBytes) {
        long bytes = footprint(historyBytes);
        region = Region.allocateHuge(bytes);
        slots = bytes / Long.BYTES;
    }

    /** With the dictionary's own name table, this makes a quarter of the dictionary's size. */
    public static long footprint(long historyBytes) {
        return Math.min(historyBytes / 16 * 3, MAX_BYTES);
    }

    /** Has the kernel clear the empty index's huge pages now. Else the first blocks wait for them all. */
    public void faultIn() {
        for (long at = 0; at < slots * Long.BYTES; at += HUGE_PAGE_BYTES) {
            region.putLong(at, EMPTY);
        }
    }

    public void add(Samples samples, int name) {
        for (int i = 0; i < samples.count; i++) {
            long hash = samples.hashes[i];
            long slot = (long) name << Integer.SIZE | (long) samples.offsets[i] << CHECK_BITS | check(hash);
            region.putLong(address(hash), slot);
        }
    }

    /** Looks up all samples in one pass, so that their cache misses overlap. */
    void probe(Samples samples) {
        for (int i = 0; i < samples.count; i++) {
            samples.slots[i] = region.getLong(address(samples.hashes[i]));
        }
    }

    /** Whether the probe found an earlier sighting of this sample. */
    static boolean isCandidate(Samples samples, int index) {
        long slot = samples.slots[index];
        return slot != EMPTY && (slot & CHECK_MASK) == check(samples.hashes[index]);
    }

    static int name(long slot) {
        return (int) (slot >>> Integer.SIZE);
    }

    static int offset(long slot) {
        return (int) slot >>> CHECK_BITS;
    }

    @Override
    public void close() {
        region.close();
    }

    private static long check(long hash) {
        return (hash >>> 6) & CHECK_MASK;
    }

    private long address(long hash) {
        return (((hash >>> Integer.SIZE) * slots) >>> Integer.SIZE) * Long.BYTES;
    }
}
