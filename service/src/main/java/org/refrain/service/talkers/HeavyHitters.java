package org.refrain.service.talkers;

import java.util.Arrays;

/**
 * Finds the keys with the most bytes, in fixed memory. It is the Space-Saving algorithm within each set of a
 * set-associative table: a newcomer replaces the lightest key and inherits its weight, so a flood of one-off keys
 * cannot push out a key that has more than an eighth of its set's bytes.
 */
final class HeavyHitters {
    private static final int SETS = 64;
    private static final int WAYS = 8;

    interface Visitor {
        void visit(long high, long low, long bytes);
    }

    private final long seed;
    private final long[] highs = new long[SETS * WAYS];
    private final long[] lows = new long[SETS * WAYS];
    private final long[] weights = new long[SETS * WAYS];
    private final long[] ownBytes = new long[SETS * WAYS];

    HeavyHitters(long seed) {
        this.seed = seed;
    }

    /** A key has 128 bits. */
    void add(long high, long low, int bytes) {
        int slot = slotFor(high, low);
        if (highs[slot] != high || lows[slot] != low) {
            highs[slot] = high;
            lows[slot] = low;
            ownBytes[slot] = 0;
        }
        weights[slot] += bytes;
        ownBytes[slot] += bytes;
    }

    /** Gives each key with the bytes that it has had since it entered the table. */
    void forEach(Visitor visitor) {
        for (int slot = 0; slot < ownBytes.length; slot++) {
            if (ownBytes[slot] > 0) {
                visitor.visit(highs[slot], lows[slot], ownBytes[slot]);
            }
        }
    }

    void clear() {
        Arrays.fill(weights, 0);
        Arrays.fill(ownBytes, 0);
    }

    private int slotFor(long high, long low) {
        int first = (int) (mix(mix(seed ^ high) ^ low) & (SETS - 1)) * WAYS;
        int lightest = first;
        for (int slot = first; slot < first + WAYS; slot++) {
            if (highs[slot] == high && lows[slot] == low) {
                return slot;
            }
            lightest = weights[slot] < weights[lightest] ? slot : lightest;
        }
        return lightest;
    }

    private static long mix(long value) {
        long product = (value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
        return product ^ product >>> 32;
    }
}
