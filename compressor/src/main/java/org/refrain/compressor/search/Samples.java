package org.refrain.compressor.search;

import org.refrain.common.dictionary.Dictionary;

/** Places in one block, in rising order, each with a hash of the bytes that start there. Reused for each block. */
public final class Samples {
    final int[] offsets = new int[Dictionary.MAX_PAYLOAD_BYTES + 1];
    final long[] hashes = new long[Dictionary.MAX_PAYLOAD_BYTES + 1];
    /** Of chunks only: the next 64 bits of the digest, for those who keep no bytes to compare. */
    final long[] lowHashes = new long[Dictionary.MAX_PAYLOAD_BYTES + 1];
    /** What the index held for each hash, filled by {@link SampleIndex#probe}. */
    final long[] slots = new long[Dictionary.MAX_PAYLOAD_BYTES + 1];

    int count;

    public int count() {
        return count;
    }

    /** Relative to the start of the block. */
    public int offset(int index) {
        return offsets[index];
    }

    public long hash(int index) {
        return hashes[index];
    }

    public long lowHash(int index) {
        return lowHashes[index];
    }
}
