package org.refrain.common.settings;

/** Which halves of the protocol a box runs. */
public enum Role {
    COMPRESSOR,
    DECOMPRESSOR,
    BRIDGE;

    public boolean compresses() {
        return this != DECOMPRESSOR;
    }

    public boolean decompresses() {
        return this != COMPRESSOR;
    }

    /** Each half keeps one of its own. */
    public int dictionaries() {
        return this == BRIDGE ? 2 : 1;
    }
}
