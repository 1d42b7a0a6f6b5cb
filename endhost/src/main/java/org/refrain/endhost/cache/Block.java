package org.refrain.endhost.cache;

import java.util.zip.CRC32C;

/**
 * The layout of an encoded block. A copy's gap is the number of literals before it.
 *
 * <pre>
 * CRC32C of the payload (4) | copies (2) | each copy: gap (2), length (2), log offset (4) | literals
 * </pre>
 */
public final class Block {
    public static final int MAX_BYTES = (1 << 14) - 1;

    static final int HEADER_BYTES = 6;
    static final int COPY_BYTES = 8;

    /** A copy is longer than its description, so only the header can add to a block. */
    public static final int MAX_ENCODED_BYTES = HEADER_BYTES + MAX_BYTES;

    private Block() {}

    static int check(byte[] payload, int length) {
        CRC32C crc = new CRC32C();
        crc.update(payload, 0, length);
        return (int) crc.getValue();
    }
}
