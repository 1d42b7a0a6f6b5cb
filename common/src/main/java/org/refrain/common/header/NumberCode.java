package org.refrain.common.header;

/**
 * A prefix code for unsigned numbers: 00, 01, 10, 110 or 111 selects one of five widths. Each of the first four ranges
 * starts where the one before it ends. The last starts at zero, so that it holds every value of its width.
 */
public final class NumberCode {
    private static final int LAST = 4;
    private static final int FIRST_LONG_SELECTOR = 3;

    private final int[] widths;
    private final long[] starts = new long[LAST + 1];

    NumberCode(int first, int second, int third, int fourth, int last) {
        widths = new int[] {first, second, third, fourth, last};
        for (int range = 0; range < LAST; range++) {
            starts[range + 1] = starts[range] + (1L << widths[range]);
        }
    }

    /** The width of the largest number. */
    int bits() {
        return widths[LAST];
    }

    public void write(BitWriter out, int number) {
        long value = Integer.toUnsignedLong(number);
        int range = 0;
        while (range < LAST && value >= starts[range + 1]) {
            range++;
        }
        if (range < FIRST_LONG_SELECTOR) {
            out.write(range, 2);
        } else {
            out.write(range + FIRST_LONG_SELECTOR, 3);
        }
        out.write(range == LAST ? value : value - starts[range], widths[range]);
    }

    public int read(BitReader in) {
        int range = in.read(2);
        if (range == FIRST_LONG_SELECTOR) {
            range += in.read(1);
        }
        return in.read(widths[range]) + (range == LAST ? 0 : (int) starts[range]);
    }

    /** Writes a value that is not the first guess: as the second guess, or as its distance from the nearer one. */
    public void writeCorrection(BitWriter out, int value, int first, int second) {
        if (out.flag(value != second)) {
            int fromFirst = zigzag(signed(value - first)) - 1;
            int fromSecond = zigzag(signed(value - second)) - 1;
            write(out, out.flag(Integer.compareUnsigned(fromSecond, fromFirst) < 0) ? fromSecond : fromFirst);
        }
    }

    public int readCorrection(BitReader in, int first, int second) {
        if (!in.flag()) {
            return second;
        }
        int guess = in.flag() ? second : first;
        int zigzag = read(in) + 1;
        return wrap(guess + (zigzag >>> 1 ^ -(zigzag & 1)));
    }

    /** Keeps the bits that a number of this width has. */
    int wrap(int value) {
        return value & -1 >>> -bits();
    }

    /** Reads a difference between two numbers of this width as the shorter way round. */
    int signed(int difference) {
        return difference << -bits() >> -bits();
    }

    private static int zigzag(int value) {
        return value << 1 ^ value >> 31;
    }
}
