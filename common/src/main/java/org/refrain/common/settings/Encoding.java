package org.refrain.common.settings;

import org.refrain.common.Failure;

/** Everything that is set at the compressing end alone. */
public record Encoding(
        Scheme scheme, Search search, Compression compression, Replacement replacement, StorePolicy policy) {

    public Encoding {
        if (scheme == Scheme.SYNC && compression != Compression.ZSTD) {
            throw Failure.usage(
                    "--scheme sync compresses with zstd only", "leave out --compress, or use --scheme match");
        }
    }

    public static Encoding defaultFor(Scheme scheme) {
        Compression compression = scheme == Scheme.PACKET ? Compression.NONE : Compression.ZSTD;
        return new Encoding(scheme, Search.DEFAULT, compression, Replacement.LRU, StorePolicy.defaultFor(scheme));
    }

    public Encoding with(Search other) {
        return new Encoding(scheme, other, compression, replacement, policy);
    }

    public Encoding with(Compression other) {
        return new Encoding(scheme, search, other, replacement, policy);
    }

    public Encoding with(Replacement other) {
        return new Encoding(scheme, search, compression, other, policy);
    }

    public Encoding with(StorePolicy other) {
        return new Encoding(scheme, search, compression, replacement, other);
    }
}
