package org.refrain.compressor.search;

import org.refrain.common.settings.Search;

/** Picks about one window in each period of a block. */
interface Selector {
    /** Writes the offsets of the windows, rising, and returns their count. The block holds at least one window. */
    int select(byte[] bytes, int start, int length, int[] offsets);

    static Selector of(Search search) {
        return switch (search.sampling()) {
            case PRODUCT -> new ProductSelector(search);
            case MODP -> new RabinSelector(search);
            case MAXP -> new MaximumSelector(search);
            case SAMPLEBYTE -> new MarkerSelector(search);
            case FIXED ->
                (bytes, start, length, offsets) -> {
                    int count = 0;
                    for (int offset = 0; offset + search.window() <= length; offset += search.period()) {
                        offsets[count++] = offset;
                    }
                    return count;
                };
        };
    }
}
