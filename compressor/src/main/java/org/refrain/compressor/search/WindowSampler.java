package org.refrain.compressor.search;

import org.refrain.common.frame.Bytes;

/** Hashes the windows that a {@link Selector} picks. */
final class WindowSampler implements Sampler {
    private static final long MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;

    private final Selector selector;
    private final int window;

    WindowSampler(Selector selector, int window) {
        this.selector = selector;
        this.window = window;
    }

    @Override
    public void sample(byte[] bytes, int start, int length, int thinning, Samples samples) {
        int picked = length < window ? 0 : selector.select(bytes, start, length, samples.offsets);
        long thinned = (1L << thinning) - 1;
        long previous = 0;
        int kept = 0;
        for (int i = 0; i < picked; i++) {
            int offset = samples.offsets[i];
            long hash = hash(bytes, start + offset);
            samples.offsets[kept] = offset;
            samples.hashes[kept] = hash;
            // A run of one byte value can be picked at every place; its first window stands for all.
            kept += ((hash >>> 24) & thinned) == 0 && hash != previous ? 1 : 0;
            previous = hash;
        }
        samples.count = kept;
    }

    private long hash(byte[] bytes, int from) {
        int last = from + window - Long.BYTES;
        long hash = window;
        for (int at = from; at < last; at += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ Bytes.littleEndian64(bytes, at)) * MULTIPLIER, 29);
        }
        hash = (hash ^ Bytes.littleEndian64(bytes, last)) * MULTIPLIER;
        return (hash ^ (hash >>> 32)) * MULTIPLIER;
    }
}
