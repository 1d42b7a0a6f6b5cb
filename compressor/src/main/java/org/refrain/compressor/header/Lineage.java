package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;

/** The frames that share a key: one direction of a connection, or a wider class of frames that look alike. */
final class Lineage {
    long lastBundle = -1;
    int lastRecord;
    int frames;

    @Nullable
    Context context;
}
