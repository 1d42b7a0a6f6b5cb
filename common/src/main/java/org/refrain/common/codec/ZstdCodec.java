package org.refrain.common.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;

/** One zstd compressed block, without the nine bytes of frame and block header that both ends can work out. */
public final class ZstdCodec implements Codec {
    /** The magic number, no optional fields, and a window of 128 KB. */
    private static final byte[] FRAME_HEADER = {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD, 0x00, 0x38};

    private static final int HEADER_BYTES = FRAME_HEADER.length + 3;
    private static final int LAST_COMPRESSED_BLOCK = 0b101;

    private final ZstdCompressCtx compressor = new ZstdCompressCtx();
    private final ZstdDecompressCtx decompressor = new ZstdDecompressCtx();
    private final byte[] framed = new byte[(int) Zstd.compressBound(Dictionary.MAX_PAYLOAD_BYTES) + HEADER_BYTES];

    public ZstdCodec(int level) {
        compressor.setLevel(level).setContentSize(false).setDictID(false).setChecksum(false);
    }

    /** Sets the dictionary for {@link #compress}: a trained one, or any bytes as plain history. */
    public void compressWith(byte[] dictionary) {
        compressor.loadDict(dictionary);
    }

    /** Sets the dictionary for {@link #decompress}, and returns whether zstd accepts it. */
    public boolean decompressWith(byte[] dictionary) {
        try {
            decompressor.loadDict(dictionary);
            return true;
        } catch (ZstdException damaged) {
            return false;
        }
    }

    @Override
    public int compress(byte[] bytes, int start, int length, byte[] into) {
        int size = compressor.compressByteArray(framed, 0, framed.length, bytes, start, length) - HEADER_BYTES;
        if ((framed[FRAME_HEADER.length] & 0b111) != LAST_COMPRESSED_BLOCK || size >= length) {
            return FAILED;
        }
        System.arraycopy(framed, HEADER_BYTES, into, 0, size);
        return size;
    }

    @Override
    public int decompress(byte[] bytes, int start, int length, byte[] into) {
        if (HEADER_BYTES + length > framed.length) {
            return FAILED;
        }
        System.arraycopy(FRAME_HEADER, 0, framed, 0, FRAME_HEADER.length);
        Bytes.put32(framed, FRAME_HEADER.length, Integer.reverseBytes(length << 3 | LAST_COMPRESSED_BLOCK));
        System.arraycopy(bytes, start, framed, HEADER_BYTES, length);
        try {
            return decompressor.decompressByteArray(into, 0, into.length, framed, 0, HEADER_BYTES + length);
        } catch (ZstdException damaged) {
            return FAILED;
        }
    }

    @Override
    public void close() {
        compressor.close();
        decompressor.close();
    }
}
