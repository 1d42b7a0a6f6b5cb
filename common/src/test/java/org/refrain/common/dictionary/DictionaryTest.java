package org.refrain.common.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.common.TestText;
import org.refrain.common.settings.Digest;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

class DictionaryTest {
    private static final long CAPACITY = 64 << 10;

    private final Dictionary dictionary = Dictionary.inMemory(CAPACITY);
    private final Fingerprint fingerprint = dictionary.useDigest(Digest.MD5);

    @AfterEach
    void close() {
        dictionary.close();
    }

    @Test
    void theOldestPayloadsLeaveFirstAndTheRestStayWhole() {
        for (int seed = 0; seed < 500; seed++) {
            append(dictionary, seed);
        }

        // 63 records of 1,040 bytes fit.
        assertThat(IntStream.range(0, 500).filter(seed -> holds(dictionary, seed)))
                .containsExactlyElementsOf(IntStream.range(437, 500).boxed().toList());
        assertThat(report(Counter.DICTIONARY_ENTRIES)).isEqualTo(63);
        assertThat(report(Counter.EVICTIONS)).isEqualTo(437);
    }

    @Test
    void aPayloadAppendedAgainOutlivesItsNeighboursAndCountsOnce() {
        for (int seed = 0; seed < 80; seed++) {
            append(dictionary, seed == 40 ? 0 : seed);
            if (seed == 40) {
                assertThat(report(Counter.DICTIONARY_ENTRIES)).isEqualTo(40);
            }
        }

        assertThat(holds(dictionary, 0)).isTrue();
        assertThat(holds(dictionary, 1)).isFalse();
    }

    @Test
    void anotherDigestStartsEmpty() {
        append(dictionary, 1);
        dictionary.useDigest(Digest.SHA256);

        assertThat(holds(dictionary, 1)).isFalse();
    }

    @Test
    void aMappedFileCarriesOnWhereItLeftOff(@TempDir Path folder) throws IOException {
        try (FileChannel file = FileChannel.open(
                folder.resolve("d"), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            try (Dictionary first = new Dictionary(Region.map(file, 0, Dictionary.footprint(CAPACITY)), CAPACITY)) {
                append(first, 7);
                first.setIdentity(42);
            }
            try (Dictionary second = new Dictionary(Region.map(file, 0, Dictionary.footprint(CAPACITY)), CAPACITY)) {
                assertThat(holds(second, 7)).isTrue();
                assertThat(second.identity()).isEqualTo(42);
            }
        }
    }

    @Property(seed = "1", tries = 50)
    void aRegionOfGarbageIsAnEmptyDictionary(@ForAll long seed) {
        byte[] garbage = TestText.random(seed, (int) Dictionary.footprint(CAPACITY));
        Region region = Region.allocate(garbage.length);
        region.write(0, garbage, 0, garbage.length);
        try (Dictionary damaged = new Dictionary(region, CAPACITY)) {
            assertThat(damaged.identity()).isZero();
            for (int i = 0; i < 200; i++) {
                append(damaged, i);
                assertThat(holds(damaged, i)).isTrue();
            }
        }
    }

    @Test
    void aRangeMayCrossTheGigabytesOfALargeRegion() {
        byte[] bytes = TestText.random(1, 1000);
        long address = (5L << 30) - 500;
        try (Region region = Region.allocate(6L << 30)) {
            region.write(address, bytes, 0, bytes.length);

            assertThat(region.commonPrefix(address + 600, bytes, 600, 400)).isEqualTo(400);
            assertThat(region.commonSuffix(address + 1000, bytes, 1000, 1000)).isEqualTo(1000);
        }
    }

    private long report(Counter counter) {
        Counters counters = new Counters();
        dictionary.report(counters);
        return counters.get(counter);
    }

    private void append(Dictionary to, int seed) {
        byte[] payload = TestText.random(seed, 1000);
        fingerprint.of(payload, 0, payload.length);
        to.append(fingerprint.high(), fingerprint.low(), payload, 0, payload.length);
    }

    private boolean holds(Dictionary in, int seed) {
        byte[] payload = TestText.random(seed, 1000);
        long entry = in.find(fingerprint.of(payload, 0, payload.length).name());
        return entry != Dictionary.NONE && in.holds(entry, payload, 0, payload.length);
    }
}
