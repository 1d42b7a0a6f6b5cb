package org.refrain.analyzer.tally;

/**
 * When each fingerprint was last seen, in a table of fixed size. Whenever it fills, it keeps only the half of all
 * possible fingerprints that have one more zero at their low end, so it stays a fair sample of any amount of traffic.
 */
final class Sightings {
    static final long NEVER = 0;
    /** Keys that differ only above these bits are kept or dropped together. */
    static final int SAMPLING_BITS = 24;

    private static final int SLOT_BITS = 18;
    private static final int SLOTS = 1 << SLOT_BITS;

    /** A key and its time side by side, for one cache miss a look-up. */
    private long[] table = new long[2 * SLOTS];

    private int used;
    private int thinning;

    boolean follows(long key) {
        return Long.numberOfTrailingZeros(key) >= thinning;
    }

    /** How many fingerprints each followed one stands for. */
    long weight() {
        return 1L << thinning;
    }

    /** Notes a followed key at a positive time, and returns the time before, or {@link #NEVER}. */
    long see(long key, long time) {
        int at = find(key);
        long before = table[at + 1];
        table[at] = key;
        table[at + 1] = time;
        used += before == NEVER ? 1 : 0;
        while (used > SLOTS / 2) {
            thin();
        }
        return before;
    }

    private int find(long key) {
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
        while (table[2 * slot + 1] != NEVER && table[2 * slot] != key) {
            slot = (slot + 1) % SLOTS;
        }
        return 2 * slot;
    }

    private void thin() {
        long[] old = table;
        table = new long[old.length];
        used = 0;
        thinning++;
        for (int at = 0; at < old.length; at += 2) {
            if (old[at + 1] != NEVER && follows(old[at])) {
                see(old[at], old[at + 1]);
            }
        }
    }
}
