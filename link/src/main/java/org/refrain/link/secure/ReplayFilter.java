package org.refrain.link.secure;

/** Lets each counter through once, even if it is {@link #WINDOW} places late. A ring of bits, as in RFC 6479. */
final class ReplayFilter {
    private static final int WORDS = 128;

    /** The newest word is partly in the future. This is 90 ms of full datagrams at 1 Gbit/s. */
    static final int WINDOW = (WORDS - 1) * Long.SIZE;

    private final long[] seen = new long[WORDS];
    private int highest = -1;

    int highest() {
        return highest;
    }

    boolean isFresh(int counter) {
        return counter > highest || (highest - counter <= WINDOW && (seen[word(counter)] & bit(counter)) == 0);
    }

    /** Only for a fresh counter of an authentic datagram: a forged one must not move the window. */
    void mark(int counter) {
        if (counter > highest) {
            int wordsAhead = Math.min(WORDS, counter / Long.SIZE - highest / Long.SIZE);
            for (int i = 0; i < wordsAhead; i++) {
                seen[word(counter - i * Long.SIZE)] = 0;
            }
            highest = counter;
        }
        seen[word(counter)] |= bit(counter);
    }

    private static int word(int counter) {
        return counter / Long.SIZE % WORDS;
    }

    private static long bit(int counter) {
        return 1L << (counter % Long.SIZE);
    }
}
