package org.refrain.compressor.search;

import org.refrain.common.wire.Copies;

/** Finds the runs of a block that earlier blocks also hold. Every run is compared byte for byte. */
public interface Matcher {
    /** No continuation. */
    long NO_LEAD = 0;

    /** A continuation: the offset in a stored block at which a stream is likely to carry on. */
    static long leadAt(int name, int offset) {
        return (long) name << Integer.SIZE | offset;
    }

    /**
     * Fills {@code copies}, with starts relative to {@code start}.
     *
     * @param continuation what the call for the previous block of the same stream returned, or {@link #NO_LEAD}
     * @return where in the history the stream's next block is likely to carry on
     */
    long match(byte[] bytes, int start, int length, Samples samples, long continuation, Copies copies);
}
