package org.refrain.common.settings;

/**
 * How the compressor looks for repeats. The far end needs none of this.
 *
 * @param window the bytes that one sample covers
 * @param period the mean distance between samples; chunks average twice this
 */
public record Search(Sampling sampling, int window, int period) {
    public static final Search DEFAULT = new Search(Sampling.PRODUCT, 24, 32);

    public Search {
        Limits.require("--window", window, 8, 64);
        Limits.require("--period", period, 8, 512);
    }
}
