package org.refrain.link.wire;

/** Datagrams and segments are numbered from 0 without end. The wire carries a number's low 16 bits. */
public final class Numbers {
    /** How far the numbers in use may be apart, which keeps their low bits unambiguous. */
    public static final int WINDOW = 1 << 14;

    public static final long NONE = -1;

    private Numbers() {}

    /** The number nearest to {@code near} that has these low bits. */
    public static long expand(int lowBits, long near) {
        return near + (short) (lowBits - near);
    }

    /** A number's place in a ring of {@link #WINDOW} slots. */
    public static int slot(long number) {
        return (int) number & (WINDOW - 1);
    }
}
