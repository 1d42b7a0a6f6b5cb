package org.refrain.endhost.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestText.random;
import static org.refrain.endhost.Prose.about;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;
import org.refrain.compressor.search.Effort;
import org.refrain.endhost.cache.CacheSettings.Matching;

class BlockCodingTest {
    private static final int CACHE_BYTES = 100_000;

    private final BlockDecoder decoder = new BlockDecoder(CACHE_BYTES);
    private int thinning;

    @AfterEach
    void freeLog() {
        decoder.close();
    }

    static Stream<CacheSettings> everySearch() {
        return Stream.of(Matching.values())
                .flatMap(matching -> Stream.of(Sampling.values())
                        .map(sampling -> new CacheSettings(CACHE_BYTES, matching, new Search(sampling, 32, 64))));
    }

    @ParameterizedTest
    @MethodSource("everySearch")
    void repeatCostsLittleUntilTheLogHasOverwrittenIt(CacheSettings settings) throws ProtocolException {
        try (BlockEncoder encoder = new BlockEncoder(settings)) {
            byte[] page = about(1, 40_000);
            assertThat(send(encoder, page)).isGreaterThan(39_000);
            assertThat(send(encoder, page)).isLessThan(8000);
            send(encoder, random(2, CACHE_BYTES));
            assertThat(send(encoder, page)).isGreaterThan(39_000);
        }
    }

    @ParameterizedTest
    @EnumSource(Matching.class)
    void shiftedRepeatIsFound(Matching matching) throws ProtocolException {
        try (BlockEncoder encoder = encoder(matching)) {
            send(encoder, random(1, 40_000));
            assertThat(send(encoder, join(new byte[77], random(1, 40_000)))).isLessThan(8000);
        }
    }

    @ParameterizedTest
    @MethodSource("everySearch")
    void piecesOfEveryLengthSurviveManyTurnsOfTheLog(CacheSettings settings) throws ProtocolException {
        byte[] source = join(random(1, 60_000), new byte[20_000], about(2, 70_000));
        Random random = new Random(3);
        long sent = 0;
        long encoded = 0;
        try (BlockEncoder encoder = new BlockEncoder(settings)) {
            for (int i = 0; i < 1000; i++) {
                int length = 1 + random.nextInt(1 << random.nextInt(16));
                int from = random.nextInt(source.length - length);
                thinning = i / 100 % (Effort.MAX_REDUCTION + 1);
                sent += length;
                encoded += send(encoder, Arrays.copyOfRange(source, from, from + length));
            }
        }
        assertThat(sent).isGreaterThan(10L * CACHE_BYTES).isGreaterThan(encoded);
    }

    @Test
    void everyCutOrDamagedBlockIsRefused() throws ProtocolException {
        try (BlockEncoder encoder = encoder(Matching.MATCH)) {
            send(encoder, random(1, 3000));
            byte[] block = join(random(2, 10), random(1, 3000), random(3, 10));
            ByteBuffer encoded = encoder.encode(block, block.length, 0);
            byte[] intact = Arrays.copyOf(encoded.array(), encoded.limit());
            for (int at = 0; at < intact.length; at++) {
                ByteBuffer cut = ByteBuffer.wrap(intact, 0, at);
                ByteBuffer flipped = ByteBuffer.wrap(intact.clone()).put(at, (byte) ~intact[at]);
                assertThatThrownBy(() -> decoder.decode(cut)).isInstanceOf(ProtocolException.class);
                assertThatThrownBy(() -> decoder.decode(flipped)).isInstanceOf(ProtocolException.class);
            }
            assertThat(decoder.decode(ByteBuffer.wrap(intact))).isEqualTo(ByteBuffer.wrap(block));
        }
    }

    private BlockEncoder encoder(Matching matching) {
        return new BlockEncoder(new CacheSettings(CACHE_BYTES, matching, CacheSettings.DEFAULT.search()));
    }

    /** Checks the round trip, and returns the encoded size. */
    private int send(BlockEncoder encoder, byte[] bytes) throws ProtocolException {
        int encodedBytes = 0;
        for (int from = 0; from < bytes.length; from += Block.MAX_BYTES) {
            byte[] block = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + Block.MAX_BYTES));
            ByteBuffer encoded = encoder.encode(block, block.length, thinning);
            encodedBytes += encoded.remaining();
            assertThat(decoder.decode(encoded)).isEqualTo(ByteBuffer.wrap(block));
        }
        return encodedBytes;
    }
}
