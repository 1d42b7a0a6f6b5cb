package org.refrain.decompressor;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.EncodedFrame;
import org.refrain.common.wire.ModelPiece;

/** Joins the pieces of each model, and keeps the last few for the frames that name them. */
final class ModelStore implements AutoCloseable {
    private static final byte[] NO_MODEL = new byte[0];

    private final byte[][] models = new byte[EncodedFrame.MODEL_SLOTS][];
    private final List<Lazy<ZstdCodec>> codecs;
    private final byte[] packed = new byte[ModelPiece.MAX_COUNT * ModelPiece.MAX_BYTES];
    private final Counters counters;
    private int serial;
    private long pieces;
    private int packedLength;

    ModelStore(Counters counters) {
        this.counters = counters;
        Arrays.fill(models, NO_MODEL);
        codecs = IntStream.range(0, models.length)
                .mapToObj(slot -> new Lazy<>(() -> newCodec(slot)))
                .toList();
    }

    void add(ModelPiece piece) {
        boolean outdated = serial != 0 && (short) (piece.serial() - serial) < 0;
        if (outdated
                || piece.index() >= piece.count()
                || piece.count() > ModelPiece.MAX_COUNT
                || piece.bytes().length > ModelPiece.MAX_BYTES) {
            counters.increment(Counter.DROP_MALFORMED);
            return;
        }
        if (piece.serial() != serial) {
            serial = piece.serial();
            pieces = 0;
        }
        long all = ModelPiece.allOf(piece.count());
        if (pieces == all) {
            return;
        }
        int at = piece.index() * ModelPiece.MAX_BYTES;
        System.arraycopy(piece.bytes(), 0, packed, at, piece.bytes().length);
        if (piece.index() == piece.count() - 1) {
            packedLength = at + piece.bytes().length;
        }
        pieces |= 1L << piece.index();
        if (pieces == all) {
            install(ModelPiece.slotOf(serial));
        }
    }

    int serial() {
        return serial;
    }

    long pieces() {
        return pieces;
    }

    byte[] bytes(int slot) {
        return models[slot];
    }

    Codec codec(int slot) {
        return codecs.get(slot).get();
    }

    void clear() {
        Arrays.fill(models, NO_MODEL);
        serial = 0;
        pieces = 0;
        close();
    }

    @Override
    public void close() {
        codecs.forEach(Lazy::close);
    }

    private void install(int slot) {
        byte[] room = new byte[ModelPiece.MAX_MODEL_BYTES];
        try {
            models[slot] =
                    Arrays.copyOf(room, (int) Zstd.decompressByteArray(room, 0, room.length, packed, 0, packedLength));
            codecs.get(slot).close();
            counters.increment(Counter.MODELS);
        } catch (ZstdException damaged) {
            pieces = 0;
            counters.increment(Counter.DROP_MALFORMED);
        }
    }

    private ZstdCodec newCodec(int slot) {
        ZstdCodec codec = new ZstdCodec(0);
        codec.decompressWith(models[slot]);
        return codec;
    }
}
