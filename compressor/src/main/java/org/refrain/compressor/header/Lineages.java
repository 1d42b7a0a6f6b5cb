package org.refrain.compressor.header;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A set-associative table of lineages. A collision of keys costs bytes, never exactness. */
final class Lineages {
    private static final int WAYS = 8;
    private static final int SET_BITS = 9;

    private final long[] keys = new long[WAYS << SET_BITS];
    private final Lineage[] entries = new Lineage[keys.length];

    Lineages() {
        Arrays.setAll(entries, i -> new Lineage());
    }

    @Nullable
    Lineage find(long key) {
        int first = firstWay(key);
        for (int way = first; way < first + WAYS; way++) {
            if (keys[way] == key) {
                return entries[way];
            }
        }
        return null;
    }

    /** Replaces the stalest lineage that has no context, so that a flood of newcomers only displaces its like. */
    @Nullable
    Lineage add(long key) {
        int first = firstWay(key);
        int stalest = -1;
        for (int way = first; way < first + WAYS; way++) {
            Lineage entry = entries[way];
            if (entry.context == null && (stalest < 0 || entry.lastBundle < entries[stalest].lastBundle)) {
                stalest = way;
            }
        }
        if (stalest < 0) {
            return null;
        }
        keys[stalest] = key;
        return entries[stalest];
    }

    private static int firstWay(long key) {
        return (int) ((key * 0x9E37_79B9_7F4A_7C15L) >>> -SET_BITS) * WAYS;
    }
}
