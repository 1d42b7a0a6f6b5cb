package org.refrain.compressor.search;

import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Search;

/**
 * Cuts a block into content-defined chunks of one to eight periods. Each sample is a chunk's start and the first 64
 * bits of its digest; the chunk ends where the next begins.
 */
public final class Chunker implements Sampler {
    private final int[] boundaries = new int[Dictionary.MAX_PAYLOAD_BYTES + 1];
    private final Selector selector;
    private final Fingerprint fingerprint;
    private final int window;
    private final int minBytes;
    private final int maxBytes;

    public Chunker(Search search, Digest digest) {
        selector = Selector.of(search);
        fingerprint = new Fingerprint(digest.create());
        window = search.window();
        minBytes = search.period();
        maxBytes = 8 * search.period();
    }

    /** Thinning makes the chunks longer. */
    @Override
    public void sample(byte[] bytes, int start, int length, int thinning, Samples samples) {
        int candidates = length < window ? 0 : selector.select(bytes, start, length, boundaries);
        samples.count = 0;
        int next = 0;
        for (int from = 0; from < length; ) {
            while (next < candidates && !isBoundary(bytes, start, boundaries[next], from, thinning)) {
                next++;
            }
            int to = Math.min(next < candidates ? boundaries[next] + window : length, from + (maxBytes << thinning));
            samples.offsets[samples.count] = from;
            fingerprint.of(bytes, start + from, to - from);
            samples.hashes[samples.count] = fingerprint.high();
            samples.lowHashes[samples.count++] = fingerprint.low();
            from = to;
        }
    }

    private boolean isBoundary(byte[] bytes, int start, int offset, int chunkStart, int thinning) {
        int dice = (Bytes.i32(bytes, start + offset) * 0x9E3779B1) >>> 24;
        return offset + window - chunkStart >= minBytes && (dice & ((1 << thinning) - 1)) == 0;
    }
}
