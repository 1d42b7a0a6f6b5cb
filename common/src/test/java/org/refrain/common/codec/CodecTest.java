package org.refrain.common.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestText;
import org.refrain.common.dictionary.Dictionary;

class CodecTest {
    private final byte[] packed = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final byte[] unpacked = new byte[Dictionary.MAX_PAYLOAD_BYTES + 1];

    @Property(seed = "1", tries = 200)
    void whatShrinksComesBackTheSame(
            @ForAll long seed,
            @ForAll @IntRange(min = 600, max = Dictionary.MAX_PAYLOAD_BYTES) int length,
            @ForAll boolean run) {
        byte[] bytes = run ? new byte[length] : TestText.of(seed, length);
        forEachCodec(codec -> {
            int size = codec.compress(bytes, 0, length, packed);

            assertThat(size).isBetween(1, length - 1);
            assertThat(Arrays.copyOf(unpacked, codec.decompress(packed, 0, size, unpacked)))
                    .isEqualTo(bytes);
        });
    }

    @Test
    void randomBytesAreDeclined() {
        forEachCodec(codec -> assertThat(codec.compress(TestText.random(1, 1400), 0, 1400, packed))
                .isEqualTo(Codec.FAILED));
    }

    @Test
    void outputThatDoesNotFitIsRefused() {
        forEachCodec(codec -> {
            int size = codec.compress(new byte[16_000], 0, 16_000, packed);

            assertThat(codec.decompress(packed, 0, size, new byte[1000])).isEqualTo(Codec.FAILED);
        });
    }

    private static void forEachCodec(Consumer<Codec> check) {
        for (Codec codec : List.of(new ZstdCodec(3), new DeflateCodec(6), new LzwCodec())) {
            try (codec) {
                check.accept(codec);
            }
        }
    }
}
