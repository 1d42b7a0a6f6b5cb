package org.refrain.common.codec;

/** Compresses blocks of at most 16,383 bytes, with no state carried from one to the next. */
public interface Codec extends AutoCloseable {
    int FAILED = -1;

    /** Fills {@code into}, which holds at least {@code length} bytes. Fails unless the result is shorter. */
    int compress(byte[] bytes, int start, int length, byte[] into);

    /** Fails on damaged input, and on output that {@code into} cannot hold. */
    int decompress(byte[] bytes, int start, int length, byte[] into);

    @Override
    void close();
}
