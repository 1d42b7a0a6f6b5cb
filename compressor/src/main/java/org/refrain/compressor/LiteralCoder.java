package org.refrain.compressor;

import org.refrain.common.codec.Codec;
import org.refrain.common.codec.DeflateCodec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.LzwCodec;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.settings.Compression;
import org.refrain.compressor.search.Effort;

/** Compresses the bytes that no repeat covers, with the chosen codec and the current model. */
final class LiteralCoder implements AutoCloseable {
    static final int ZSTD_LEVEL = 3;

    /** By {@link Effort#reduction}. */
    private static final int[] ZSTD_LEVELS = {ZSTD_LEVEL, 1, -2};

    private static final int[] DEFLATE_LEVELS = {6, 2, 1};
    private static final int MIN_BYTES = 16;

    private final Compression compression;
    private final Models models;
    private final Lazy<Codec> codec;
    private int loadedSlot;
    private int reduction;
    private byte[] loaded = Model.NONE.bytes();

    LiteralCoder(Compression compression, Models models) {
        this.compression = compression;
        this.models = models;
        codec = new Lazy<>(this::newCodec);
    }

    /** Returns the compressed length, or {@link Codec#FAILED} if the literals are better sent as they are. */
    int compress(byte[] literals, int length, int effortReduction, byte[] into) {
        if (compression == Compression.NONE || length < MIN_BYTES) {
            return Codec.FAILED;
        }
        if (compression == Compression.ZSTD && effortReduction == 0) {
            models.observe(literals, length);
        }
        if (reduction != effortReduction
                || loadedSlot != models.currentSlot()
                || loaded != models.current().bytes()) {
            reduction = effortReduction;
            loadedSlot = models.currentSlot();
            loaded = models.current().bytes();
            codec.close();
        }
        return codec.get().compress(literals, 0, length, into);
    }

    Compression compression() {
        return compression;
    }

    int modelSlot() {
        return loadedSlot;
    }

    @Override
    public void close() {
        codec.close();
    }

    private Codec newCodec() {
        return switch (compression) {
            case DEFLATE -> new DeflateCodec(DEFLATE_LEVELS[reduction]);
            case LZW -> new LzwCodec();
            case ZSTD, NONE -> {
                ZstdCodec zstd = new ZstdCodec(ZSTD_LEVELS[reduction]);
                zstd.compressWith(loaded);
                yield zstd;
            }
        };
    }
}
