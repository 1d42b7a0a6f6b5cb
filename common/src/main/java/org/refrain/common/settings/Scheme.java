package org.refrain.common.settings;

/** How hard the compressor looks for repeats. All schemes share one dictionary and one decoder. */
public enum Scheme {
    /** Whole TCP and UDP payloads. */
    PACKET,
    /** Content-defined chunks. */
    CHUNK,
    /** Any repeated run, grown both ways from a sampled window. */
    MATCH,
    /** The most similar stored payloads, as history for zstd. */
    SYNC
}
