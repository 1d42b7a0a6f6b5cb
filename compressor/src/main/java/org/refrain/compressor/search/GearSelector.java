package org.refrain.compressor.search;

import java.util.Random;
import org.refrain.common.settings.Search;

/** Picks the windows whose gear hash is small. It chooses as evenly as Rabin's, for one shift and one add a byte. */
final class GearSelector implements Selector {
    private static final int[] GEARS = new Random(1).ints(256).toArray();

    private final int window;
    private final int shift;
    private final long threshold;

    GearSelector(Search search) {
        window = search.window();
        // Bytes before the window must have been shifted out.
        shift = (Integer.SIZE + window - 1) / window;
        threshold = (1L << Integer.SIZE) / search.period();
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int hash = 0;
        for (int i = 0; i < window - 1; i++) {
            hash = (hash << shift) + GEARS[bytes[start + i] & 0xFF];
        }
        int last = start + window - 1;
        int count = 0;
        for (int offset = 0; offset <= length - window; offset++) {
            hash = (hash << shift) + GEARS[bytes[last + offset] & 0xFF];
            // No branch, because it would be mispredicted at every pick.
            offsets[count] = offset;
            count += (int) ((Integer.toUnsignedLong(hash) - threshold) >>> 63);
        }
        return count;
    }
}
