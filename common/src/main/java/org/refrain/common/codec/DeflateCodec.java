package org.refrain.common.codec;

import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Raw Deflate, as in RFC 1951. */
public final class DeflateCodec implements Codec {
    private final Deflater deflater;
    private final Inflater inflater = new Inflater(true);

    public DeflateCodec(int level) {
        deflater = new Deflater(level, true);
    }

    @Override
    public int compress(byte[] bytes, int start, int length, byte[] into) {
        deflater.reset();
        deflater.setInput(bytes, start, length);
        deflater.finish();
        int size = deflater.deflate(into, 0, length);
        return deflater.finished() && size < length ? size : FAILED;
    }

    @Override
    public int decompress(byte[] bytes, int start, int length, byte[] into) {
        inflater.reset();
        inflater.setInput(bytes, start, length);
        try {
            int size = inflater.inflate(into);
            return inflater.finished() ? size : FAILED;
        } catch (DataFormatException damaged) {
            return FAILED;
        }
    }

    @Override
    public void close() {
        deflater.end();
        inflater.end();
    }
}
