package org.refrain.link;

import org.refrain.link.wire.Numbers;

/** Which of the latest numbers have been seen. It remembers a window of them, back from the highest. */
final class NumberSet {
    private static final int BITS = 2 * Numbers.WINDOW;

    private final long[] words = new long[BITS / Long.SIZE];
    private long highest = Numbers.NONE;

    long highest() {
        return highest;
    }

    boolean contains(long number) {
        return number <= highest && highest - number < BITS && (words[word(number)] & 1L << number) != 0;
    }

    /** Whether the number was never added, and is recent enough for that to be known. */
    boolean isNew(long number) {
        return number >= 0 && highest - number < Numbers.WINDOW && !contains(number);
    }

    void add(long number) {
        reach(number);
        words[word(number)] |= 1L << number;
    }

    /** Moves the window up to a number without adding it. */
    void reach(long number) {
        while (highest < number) {
            highest++;
            words[word(highest)] &= ~(1L << highest);
        }
    }

    private static int word(long number) {
        return ((int) number & (BITS - 1)) / Long.SIZE;
    }
}
