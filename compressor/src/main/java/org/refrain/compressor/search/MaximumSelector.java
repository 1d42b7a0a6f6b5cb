package org.refrain.compressor.search;

import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Search;

/** MAXP: picks the places whose leading bytes are the largest within half a period on either side. */
final class MaximumSelector implements Selector {
    private final int window;
    private final int reach;

    MaximumSelector(Search search) {
        window = search.window();
        reach = search.period() / 2;
    }

    @Override
    public int select(byte[] bytes, int start, int length, int[] offsets) {
        int last = length - window;
        int count = 0;
        int candidate = 0;
        while (candidate <= last) {
            int value = Bytes.i32(bytes, start + candidate);
            int next = candidate + 1;
            int limit = Math.min(last, candidate + reach);
            while (next <= limit && Bytes.i32(bytes, start + next) <= value) {
                next++;
            }
            if (next > limit && exceedsEarlier(bytes, start, candidate, value)) {
                offsets[count++] = candidate;
            }
            candidate = next;
        }
        return count;
    }

    private boolean exceedsEarlier(byte[] bytes, int start, int candidate, int value) {
        for (int at = Math.max(0, candidate - reach); at < candidate; at++) {
            if (Bytes.i32(bytes, start + at) >= value) {
                return false;
            }
        }
        return true;
    }
}
