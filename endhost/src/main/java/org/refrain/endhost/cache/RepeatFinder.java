package org.refrain.endhost.cache;

import org.refrain.common.wire.Copies;

/** Knows what the decoder's log holds. */
interface RepeatFinder extends AutoCloseable {
    /** Shorter repeats are left to zstd, which describes them in fewer bytes. */
    int MIN_COPY_BYTES = 64;

    /**
     * Finds the block's repeats, and then takes the block as appended to the log.
     *
     * @param thinning how much effort to give up
     * @param copies receives the repeats, all under one name, with offsets in the log
     */
    void findAndAppend(byte[] block, int length, int thinning, Copies copies);

    @Override
    void close();
}
