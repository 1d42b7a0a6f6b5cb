package org.refrain.appliance.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.status.Direction;
import org.refrain.common.Failure;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.settings.Digest;

class DictionaryStoreTest {
    private static final long CAPACITY = 1 << 20;
    private static final long FINGERPRINT = 0x1234_5678_9ABC_DEF0L;

    @TempDir
    Path folder;

    private final List<String> log = new ArrayList<>();
    private Path file;

    @BeforeEach
    void storeOnePayload() throws IOException {
        file = folder.resolve("state/outbound.dictionary");
        assertThat(heldPayloadAtStart(CAPACITY)).isFalse();
    }

    /** One life of a daemon, which leaves the payload in its dictionary. */
    private boolean heldPayloadAtStart(long capacity) throws IOException {
        try (DictionaryStore store = new DictionaryStore(file.getParent(), capacity, log::add);
                Dictionary dictionary = store.open(Direction.OUTBOUND)) {
            log.addAll(store.warnings());
            boolean held = dictionary.find((int) (FINGERPRINT >>> Integer.SIZE)) != Dictionary.NONE;
            dictionary.append(FINGERPRINT, 0, new byte[100], 0, 100);
            return held;
        }
    }

    private void overwrite(long at, String hex) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.seek(at);
            open.write(HexFormat.of().parseHex(hex));
        }
    }

    @Test
    void payloadOutlivesTheDaemonInAPrivateFile() throws IOException {
        assertThat(heldPayloadAtStart(CAPACITY)).isTrue();
        assertThat(log).isEmpty();
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void overwritingLeavesNoByteOfAnyPayloadAndAWorkingDictionary(boolean stored) throws IOException {
        byte[] payload = "secret ".repeat(1000).getBytes(StandardCharsets.US_ASCII);
        try (DictionaryStore store = new DictionaryStore(stored ? file.getParent() : null, CAPACITY, log::add);
                Dictionary dictionary = store.open(Direction.INBOUND)) {
            IntStream.range(0, 400).forEach(i -> dictionary.append((long) i << 40, i, payload, 0, payload.length));
            dictionary.clear();

            store.overwrite();

            for (long at = 64; at < Dictionary.footprint(CAPACITY); at += Long.BYTES) {
                assertThat(dictionary.region().getLong(at)).isZero();
            }
            dictionary.append(FINGERPRINT, 0, payload, 0, payload.length);
            long entry = dictionary.find((int) (FINGERPRINT >>> Integer.SIZE));
            assertThat(dictionary.holds(entry, payload, 0, payload.length)).isTrue();
        }
    }

    @Test
    void overwritingReachesTheFileOfAnEarlierRole() throws IOException {
        Path sameBlocks = Files.createLink(folder.resolve("link"), file);
        try (DictionaryStore store = new DictionaryStore(file.getParent(), CAPACITY, log::add)) {
            store.overwrite();
        }

        assertThat(file).doesNotExist();
        byte[] left = Files.readAllBytes(sameBlocks);
        assertThat(left).hasSizeGreaterThan((int) CAPACITY).isEqualTo(new byte[left.length]);
    }

    @Test
    void headerIsThatOfFormatOne() throws IOException {
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(file), 0, 24))
                .isEqualTo("0001" + "5245465241494e20444943540a00" + "0000000000100000");
    }

    /** The sample is never regenerated. Its 64 KB log took payloads 0 to 149, and so has wrapped twice. */
    @Test
    void goldenFileOfVersionOneOpensWhole() throws IOException {
        try (InputStream golden = new GZIPInputStream(getClass().getResourceAsStream("/dictionary-v1.gz"))) {
            Files.copy(golden, file, StandardCopyOption.REPLACE_EXISTING);
        }
        try (DictionaryStore store = new DictionaryStore(file.getParent(), 64 << 10, log::add);
                Dictionary dictionary = store.open(Direction.OUTBOUND)) {
            Fingerprint fingerprint = dictionary.useDigest(Digest.MD5);
            IntPredicate held = number -> {
                byte[] payload = "%5d".formatted(number).repeat(200).getBytes(StandardCharsets.US_ASCII);
                long entry = dictionary.find(
                        fingerprint.of(payload, 0, payload.length).name());
                return entry != Dictionary.NONE
                        && dictionary.holds(entry, payload, 0, payload.length)
                        && dictionary.hasFingerprint(entry, fingerprint.high(), fingerprint.low())
                        && dictionary.successor(entry) == number
                        && dictionary.isWithheld(entry) == (number % 2 == 0);
            };

            assertThat(IntStream.range(0, 150).filter(held)).hasSize(63).startsWith(87);
            assertThat(dictionary.identity()).isEqualTo(0x1122_3344_5566_7788L);
        }
    }

    @Test
    void changedSizeStartsCold() throws IOException {
        assertThat(heldPayloadAtStart(2 * CAPACITY)).isFalse();
        assertThat(heldPayloadAtStart(2 * CAPACITY)).isTrue();
        assertThat(log).singleElement().asString().contains("another --dictionary size");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 10, 4096, 500_000})
    void cutFileStartsCold(long length) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(length);
        }

        assertThat(heldPayloadAtStart(CAPACITY)).isFalse();
        assertThat(heldPayloadAtStart(CAPACITY)).isTrue();
        assertThat(log).singleElement().asString().contains("damaged");
    }

    @Test
    void tornHeaderStartsCold() throws IOException {
        overwrite(0, "ff".repeat(512));

        assertThat(heldPayloadAtStart(CAPACITY)).isFalse();
        assertThat(log).singleElement().asString().contains("damaged");
    }

    @Test
    void fileFromANewerVersionIsLeftAlone() throws IOException {
        overwrite(0, "0002");
        byte[] before = Files.readAllBytes(file);

        assertThat(heldPayloadAtStart(2 * CAPACITY)).isFalse();
        assertThat(Files.readAllBytes(file)).isEqualTo(before);
        assertThat(log).singleElement().asString().contains("newer version", "kept in memory");
    }

    @Test
    void fileInPlaceOfTheFolderIsRefused() {
        assertThatThrownBy(() -> new DictionaryStore(file, CAPACITY, log::add))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("--state-dir");
    }
}
