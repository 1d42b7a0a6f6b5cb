package org.refrain.endhost.cache;

import org.refrain.common.Failure;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;
import org.refrain.common.settings.Units;

/** The size of a cache, and how the encoder searches it. The decoder needs only the size. */
public record CacheSettings(long bytes, Matching matching, Search search) {
    public static final int MIN_BYTES = 64 << 10;
    public static final int MAX_BYTES = 1 << 30;
    public static final CacheSettings DEFAULT =
            new CacheSettings(16 << 20, Matching.MATCH, new Search(Sampling.PRODUCT, 32, 128));

    public enum Matching {
        /** Max-Match: any repeated run. The encoder keeps a copy of the log. */
        MATCH,
        /** Chunk-Match: whole chunks. The encoder keeps only their hashes. */
        CHUNK
    }

    public CacheSettings {
        if (bytes < MIN_BYTES || bytes > MAX_BYTES) {
            throw Failure.usage("--cache " + Units.formatBytes(bytes) + " is out of range", "use 64K to 1G");
        }
    }

    public CacheSettings withBytes(long newBytes) {
        return new CacheSettings(newBytes, matching, search);
    }
}
