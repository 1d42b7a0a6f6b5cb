package org.refrain.compressor.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestText;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;

class SamplerTest {
    private static final byte[] TEXT = TestText.of(1, 16_000);

    @ParameterizedTest
    @EnumSource(Sampling.class)
    void thereIsAboutOneSampleInEachPeriod(Sampling sampling) {
        assertThat(hashes(sampling, 0, 0)).hasSizeBetween(16_000 / 64, 16_000 / 16);
    }

    @ParameterizedTest
    @EnumSource(value = Sampling.class, names = "FIXED", mode = EnumSource.Mode.EXCLUDE)
    void shiftedBytesGiveTheSameSamples(Sampling sampling) {
        List<Long> shifted = hashes(sampling, 13, 0);

        // SAMPLEBYTE's skips take a while to fall into step.
        assertThat(hashes(sampling, 0, 0)).containsAll(shifted.subList(shifted.size() / 2, shifted.size()));
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 32, 100, 512})
    void productKeepsToItsPeriodAndInsideTheBlock(int period) {
        byte[] bytes = TestText.random(period, 16_000);
        int[] offsets = new int[bytes.length];
        Selector selector = Selector.of(new Search(Sampling.PRODUCT, 8, period));

        assertThat(selector.select(bytes, 0, bytes.length, offsets))
                .isCloseTo(bytes.length / period, withinPercentage(20));
        for (int length = 8; length < 200; length++) {
            int last = length - 8;
            int count = selector.select(bytes, bytes.length - length, length, offsets);
            assertThat(Arrays.stream(offsets, 0, count)).isSorted().allMatch(offset -> offset <= last);
        }
    }

    @Test
    void thinSamplesAreAQuarterOfTheFullOnes() {
        List<Long> full = hashes(Sampling.PRODUCT, 0, 0);

        assertThat(hashes(Sampling.PRODUCT, 0, 2)).isSubsetOf(full).hasSizeBetween(full.size() / 6, full.size() / 3);
    }

    @Test
    void chunksKeepToTheirLimitsEvenWithoutBoundaries() {
        for (byte[] bytes : List.of(TEXT, new byte[16_000])) {
            Samples chunks = new Samples();
            new Chunker(Search.DEFAULT, Digest.MD5).sample(bytes, 0, bytes.length, 0, chunks);

            assertThat(IntStream.range(1, chunks.count()).map(i -> chunks.offset(i) - chunks.offset(i - 1)))
                    .isNotEmpty()
                    .allMatch(length -> length >= 32 && length <= 256);
        }
    }

    @Test
    void randomBytesAreToldFromText() {
        Entropy entropy = new Entropy();

        assertThat(IntStream.range(0, 1000).filter(seed -> entropy.looksRandom(TestText.random(seed, 1400), 0, 1400)))
                .hasSizeGreaterThan(990);
        assertThat(IntStream.range(0, 1000)).noneMatch(at -> entropy.looksRandom(TEXT, at, 32 + at));
    }

    private static List<Long> hashes(Sampling sampling, int start, int thinning) {
        Samples samples = new Samples();
        Sampler.of(new Search(sampling, 32, 32)).sample(TEXT, start, TEXT.length - start, thinning, samples);
        return IntStream.range(0, samples.count()).mapToObj(samples::hash).toList();
    }
}
