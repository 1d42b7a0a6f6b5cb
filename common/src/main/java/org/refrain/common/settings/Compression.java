package org.refrain.common.settings;

/** The codec for bytes that no repeat covers. The order is part of the wire format. */
public enum Compression {
    NONE,
    ZSTD,
    DEFLATE,
    LZW
}
