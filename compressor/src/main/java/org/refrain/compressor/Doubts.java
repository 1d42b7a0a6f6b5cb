package org.refrain.compressor;

import java.util.Arrays;

/**
 * Payloads whose name the far end may still have on other bytes. If the frame of such a payload is lost, a reference
 * finds those bytes instead of missing. The doubt lasts until the payload is known to have arrived.
 */
final class Doubts {
    private static final int SLOTS = 1 << 12;
    private static final long NONE = -1;

    /** The positions of doubted payloads, by the low bits of their names. */
    private final long[] positions = new long[SLOTS];

    Doubts() {
        Arrays.fill(positions, NONE);
    }

    /** Returns false if there is no room. Doubts before {@code verifiedPosition} have ended, and give way. */
    boolean add(int name, long position, long verifiedPosition) {
        if (positions[slot(name)] >= verifiedPosition) {
            return false;
        }
        positions[slot(name)] = position;
        return true;
    }

    boolean contains(int name, long position) {
        return positions[slot(name)] == position;
    }

    void remove(int name, long position) {
        if (contains(name, position)) {
            positions[slot(name)] = NONE;
        }
    }

    private static int slot(int name) {
        return name & (SLOTS - 1);
    }
}
