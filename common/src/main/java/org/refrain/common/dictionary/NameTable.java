package org.refrain.common.dictionary;

/**
 * Maps names to positions in the dictionary's log. A bucket is one cache line of eight slots, each holding 24 bits of a
 * name and 40 bits of a position. Slots are never erased: one is dead once its position has left the log.
 */
final class NameTable {
    static final int ALIGNMENT = 16;

    private static final int BUCKET_BYTES = 64;
    private static final int POSITION_BITS = 40;
    private static final long POSITION_MASK = (1L << POSITION_BITS) - 1;

    private final Region region;
    private final long start;
    private final long buckets;

    NameTable(Region region, long start, long capacity) {
        this.region = region;
        this.start = start;
        buckets = footprint(capacity) / BUCKET_BYTES;
    }

    static long footprint(long capacity) {
        return capacity / 16 / BUCKET_BYTES * BUCKET_BYTES;
    }

    /** The position last put under this name, if it is before {@code head}; else a stale one or -1. */
    long get(int name, long head) {
        long bucket = bucket(name);
        for (long at = bucket; at < bucket + BUCKET_BYTES; at += Long.BYTES) {
            long slot = region.getLong(at);
            if (holds(slot, name)) {
                return head - age(slot, head);
            }
        }
        return -1;
    }

    /** Takes the name's own slot if it has one, or else the oldest. */
    void put(int name, long position) {
        long bucket = bucket(name);
        long victim = bucket;
        long oldest = -1;
        for (long at = bucket; at < bucket + BUCKET_BYTES; at += Long.BYTES) {
            long slot = region.getLong(at);
            if (holds(slot, name)) {
                victim = at;
                break;
            }
            long age = slot == 0 ? Long.MAX_VALUE : age(slot, position);
            if (age > oldest) {
                oldest = age;
                victim = at;
            }
        }
        region.putLong(victim, (long) name << POSITION_BITS | ((position / ALIGNMENT) & POSITION_MASK));
    }

    private long bucket(int name) {
        return start + ((Integer.toUnsignedLong(name) * buckets) >>> Integer.SIZE) * BUCKET_BYTES;
    }

    private static boolean holds(long slot, int name) {
        return slot >>> POSITION_BITS == (name & 0xFF_FFFF);
    }

    private static long age(long slot, long head) {
        return ((head / ALIGNMENT - slot) & POSITION_MASK) * ALIGNMENT;
    }
}
