package org.refrain.compressor.search;

import org.refrain.common.settings.Search;

/** SAMPLEBYTE: picks the places that hold a marker byte, and skips half a period after each. */
final class MarkerSelector implements Selector {
    private static final boolean[] IS_MARKER = new boolean[256];

    static {
        // The values that EndRE's authors found to start the most repeats in their traces.
        for (int marker : new int[] {0, 32, 48, 101, 105, 115, 116, 255}) {
            IS_MARKER[marker] = true;
        }
    }

    private final int window;
    private final int skip;

    MarkerSelector(Search search) {
        window = search.window();
        skip = search.period() / 2;
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int count = 0;
        int offset = 0;
        while (offset + window <= length) {
            if (IS_MARKER[bytes[start + offset] & 0xFF]) {
                offsets[count++] = offset;
                offset += skip;
            }
            offset++;
        }
        return count;
    }
}
