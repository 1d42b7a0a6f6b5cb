package org.refrain.common.header;

/** The limits and codes of header records. */
public final class Records {
    public static final int MAX_PER_BUNDLE = 255;
    public static final int MAX_FRAME_BYTES = 0xFFFF;
    public static final int LENGTH_BITS = 8;
    /** The most bytes of a frame that a record covers. */
    public static final int MAX_COVERED_BYTES = (1 << LENGTH_BITS) - 1;

    public static final int SLOT_BITS = 11;
    /** Slots come in pairs, so that a flow can install in one while it refers to the other. */
    public static final int SLOTS = 1 << SLOT_BITS;

    public static final int MAX_STEPS = 0xFFFF;
    public static final NumberCode STEPS = new NumberCode(1, 3, 5, 8, 16);
    /** How many records lie between a record and its reference, less one. */
    public static final NumberCode DISTANCE = new NumberCode(1, 2, 4, 6, 8);
    /** The count of unchanged bytes before an edit. */
    public static final NumberCode GAP = new NumberCode(2, 4, 5, 6, 8);
    /** The length of an edit, less one. */
    public static final NumberCode RUN = new NumberCode(0, 1, 3, 5, 8);

    private Records() {}
}
