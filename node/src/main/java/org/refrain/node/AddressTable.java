package org.refrain.node;

import java.util.Arrays;

/** A bounded table of when keys were first and last noted. When it is full, one that was noted long ago gives way. */
final class AddressTable {
    static final int ABSENT = -1;

    private static final int WAYS = 4;
    private static final long EMPTY = -1;

    private final long[] keys;
    private final long[] firstNs;
    private final long[] lastNs;
    /** The key with the lowest of these gives way first. */
    private final long[] rankNs;

    private final long multiplier;
    private final long lifetimeNs;

    /** The capacity is a power of two. With a secret salt, no host can choose which key its own displace. */
    AddressTable(int capacity, long lifetimeNs, long salt) {
        keys = new long[capacity];
        firstNs = new long[capacity];
        lastNs = new long[capacity];
        rankNs = new long[capacity];
        multiplier = salt | 1;
        this.lifetimeNs = lifetimeNs;
        clear();
    }

    /** The key's slot, unless it was last noted more than a lifetime ago. */
    int find(long key, long nowNs) {
        int set = setOf(key);
        for (int slot = set; slot < set + WAYS; slot++) {
            if (keys[slot] == key && nowNs - lastNs[slot] < lifetimeNs) {
                return slot;
            }
        }
        return ABSENT;
    }

    int note(long key, long nowNs) {
        int slot = find(key, nowNs);
        if (slot == ABSENT) {
            slot = victim(setOf(key));
            keys[slot] = key;
            firstNs[slot] = nowNs;
            rankNs[slot] = nowNs;
        }
        lastNs[slot] = nowNs;
        rankNs[slot] = Math.max(rankNs[slot], nowNs);
        return slot;
    }

    /** Takes the key to have been noted first no later than then. */
    void backdate(int slot, long thenNs) {
        firstNs[slot] = Math.min(firstNs[slot], thenNs);
    }

    /** For a lifetime, keys that were only noted give way before this one. */
    void protect(int slot, long nowNs) {
        rankNs[slot] = nowNs + lifetimeNs;
    }

    long firstNs(int slot) {
        return firstNs[slot];
    }

    long lastNs(int slot) {
        return lastNs[slot];
    }

    void clear() {
        Arrays.fill(keys, EMPTY);
    }

    private int victim(int set) {
        int oldest = set;
        for (int slot = set; slot < set + WAYS; slot++) {
            if (keys[slot] == EMPTY) {
                return slot;
            }
            oldest = rankNs[slot] < rankNs[oldest] ? slot : oldest;
        }
        return oldest;
    }

    private int setOf(long key) {
        return (int) ((key * multiplier) >>> Long.numberOfLeadingZeros(keys.length - 1L)) & -WAYS;
    }
}
