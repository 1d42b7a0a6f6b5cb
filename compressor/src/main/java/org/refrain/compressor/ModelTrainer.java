package org.refrain.compressor;

import com.github.luben.zstd.Zstd;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.wire.ModelPiece;

/**
 * Samples the literals and trains a model on them in the background. Each round spans twice the traffic of the last, up
 * to a limit, so a model comes early and costs little later. One that would not earn its own trip is thrown away.
 */
final class ModelTrainer {
    private static final int FIRST_ROUND_BYTES = 128 << 10;
    private static final int MAX_ROUND_BYTES = 128 << 20;
    private static final int MAX_SAMPLED_BYTES = 2 << 20;
    private static final int MAX_MODEL_BYTES = 96 << 10;
    private static final int SAMPLED_PER_MODEL_BYTE = 8;
    private static final int MAX_SAMPLES = 16_384;
    private static final int MIN_SAMPLES = 32;
    /** One sample in so many is kept out of training, to judge the result by. */
    private static final int HELD_OUT = 8;

    private final Executor background;
    private final AtomicReference<@Nullable Model> trained = new AtomicReference<>();
    private final AtomicBoolean training = new AtomicBoolean();
    private final int[] ends = new int[MAX_SAMPLES + 1];
    private byte[] sampled = new byte[0];
    private int count;
    private int roundBytes = FIRST_ROUND_BYTES;
    private int skipped;

    ModelTrainer(Executor background) {
        this.background = background;
    }

    void observe(byte[] literals, int length, Model current) {
        int target = Math.min(roundBytes, MAX_SAMPLED_BYTES);
        // The background thread owns the samples while it trains.
        if (training.get() || ++skipped < roundBytes / target) {
            return;
        }
        skipped = 0;
        if (sampled.length < target + Dictionary.MAX_PAYLOAD_BYTES) {
            sampled = new byte[target + Dictionary.MAX_PAYLOAD_BYTES];
        }
        System.arraycopy(literals, 0, sampled, ends[count], length);
        ends[count + 1] = ends[count] + length;
        if (++count == MAX_SAMPLES || ends[count] >= target) {
            int samples = count;
            count = 0;
            roundBytes = Math.min(2 * roundBytes, MAX_ROUND_BYTES);
            int serves = roundBytes;
            training.set(true);
            background.execute(() -> train(samples, current, serves));
        }
    }

    /** Hands over a finished model, once. */
    @Nullable
    Model take() {
        return trained.get() == null ? null : trained.getAndSet(null);
    }

    private void train(int samples, Model current, int expectedBytes) {
        try {
            if (samples >= MIN_SAMPLES) {
                Model candidate = fit(samples);
                if (candidate != null && pays(candidate, current, samples, expectedBytes)) {
                    trained.set(candidate);
                }
            }
        } finally {
            training.set(false);
        }
    }

    private @Nullable Model fit(int samples) {
        byte[][] lessons = IntStream.range(0, samples)
                .filter(i -> i % HELD_OUT != 0)
                .mapToObj(i -> Arrays.copyOfRange(sampled, ends[i], ends[i + 1]))
                .toArray(byte[][]::new);
        byte[] room = new byte[Math.min(MAX_MODEL_BYTES, ends[samples] / SAMPLED_PER_MODEL_BYTE)];
        long size = Zstd.trainFromBuffer(lessons, room);
        if (Zstd.isError(size)) {
            return null;
        }
        byte[] bytes = Arrays.copyOf(room, (int) size);
        Model model = new Model(bytes, Zstd.compress(bytes, 15));
        return model.pieceCount() <= ModelPiece.MAX_COUNT ? model : null;
    }

    private boolean pays(Model candidate, Model current, int samples, int expectedBytes) {
        double gainPerByte = ratio(current, samples) - ratio(candidate, samples);
        // Held-out samples resemble the lessons more than future traffic will, hence the margin.
        return gainPerByte * expectedBytes > 2.0 * candidate.packed().length;
    }

    private double ratio(Model model, int samples) {
        byte[] into = new byte[Dictionary.MAX_PAYLOAD_BYTES];
        long before = 0;
        long after = 0;
        try (ZstdCodec zstd = new ZstdCodec(LiteralCoder.ZSTD_LEVEL)) {
            zstd.compressWith(model.bytes());
            for (int i = 0; i < samples; i += HELD_OUT) {
                int length = ends[i + 1] - ends[i];
                int size = zstd.compress(sampled, ends[i], length, into);
                before += length;
                after += size == Codec.FAILED ? length : size;
            }
        }
        return (double) after / before;
    }
}
