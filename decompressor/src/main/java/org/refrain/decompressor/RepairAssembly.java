package org.refrain.decompressor;

import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.wire.Repair;

/** Joins the pieces of a repair. They are sent back to back, so one payload at a time is enough. */
final class RepairAssembly implements AutoCloseable {
    private final byte[] joined = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final byte[] payload = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final Lazy<ZstdCodec> zstd = new Lazy<>(() -> new ZstdCodec(0));
    private int name;
    private int nextIndex;
    private int length;

    /** Returns the length of the payload that this piece completes, or {@link Codec#FAILED}. */
    int add(Repair piece) {
        if (piece.index() == 0) {
            name = piece.name();
            nextIndex = 0;
            length = 0;
        }
        if (piece.name() != name || piece.index() != nextIndex || length + piece.bytes().length > joined.length) {
            return Codec.FAILED;
        }
        System.arraycopy(piece.bytes(), 0, joined, length, piece.bytes().length);
        length += piece.bytes().length;
        if (++nextIndex != piece.count()) {
            return Codec.FAILED;
        }
        if (piece.compressed()) {
            return zstd.get().decompress(joined, 0, length, payload);
        }
        System.arraycopy(joined, 0, payload, 0, length);
        return length;
    }

    byte[] payload() {
        return payload;
    }

    @Override
    public void close() {
        zstd.close();
    }
}
