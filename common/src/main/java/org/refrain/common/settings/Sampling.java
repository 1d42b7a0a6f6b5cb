package org.refrain.common.settings;

/** How the windows to index, or the boundaries of chunks, are chosen. */
public enum Sampling {
    /** Where a byte of the block, multiplied as one long number by a constant, is small. */
    PRODUCT,
    /** Where a Rabin fingerprint of the window is a multiple of the period. */
    MODP,
    /** At local maxima. */
    MAXP,
    /** At every multiple of the period. */
    FIXED,
    /** At marker bytes, with a skip after each. */
    SAMPLEBYTE
}
