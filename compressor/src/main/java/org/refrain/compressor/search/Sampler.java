package org.refrain.compressor.search;

import org.refrain.common.settings.Search;

/** Chooses the places in a block by which it can be found again. */
public interface Sampler {
    /**
     * Fills {@code samples} for a block of at most 16,383 bytes.
     *
     * @param thinning each step keeps half of the samples, always the same half, so that thin and full samples still meet
     */
    void sample(byte[] bytes, int start, int length, int thinning, Samples samples);

    static Sampler of(Search search) {
        return new WindowSampler(Selector.of(search), search.window());
    }

    /** A sparser and cheaper sampler for bytes that look random. Its samples do not meet those of {@link #of}. */
    static Sampler ofRandomBytes(Search search) {
        return new WindowSampler(new ByteValueSelector(search), search.window());
    }
}
