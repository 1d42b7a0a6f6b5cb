package org.refrain.endhost.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestText.random;
import static org.refrain.endhost.Prose.about;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class PackTest {
    private static final String GOLDEN =
            "524650010c01093f35d7f2a3d0f800072bcaa8cc4d050016d2e1d2c0005200130300b3031d08b1d7c5b94ff2e18547ab580dc98a00001d72f5df4c01b9b7";

    @TempDir
    Path dir;

    private final List<String> warnings = new ArrayList<>();
    private Path refs;
    private Path packed;
    private Path restored;

    @BeforeEach
    void fillFolder() throws IOException {
        refs = Files.createDirectories(dir.resolve("refs/sub")).getParent();
        packed = dir.resolve("packed");
        restored = dir.resolve("restored");
        for (int topic = 0; topic < 10; topic++) {
            Files.write(refs.resolve("sub/topic " + topic), about(topic, 8000));
        }
    }

    @Test
    void similarFilesAreChosenMostUsefulFirstAndPrimeLast() throws IOException {
        byte[] content = join(about(3, 600), about(7, 8000));

        Packer.Result result = roundTrip(content);

        assertThat(result.references()).containsExactly("sub/topic 7", "sub/topic 3");
        assertThat(result.packedBytes()).isEqualTo(Files.size(packed)).isLessThan(200);
        try (InputStream in = Files.newInputStream(packed)) {
            assertThat(PackHeader.read(in, packed).references())
                    .extracting(PackHeader.Reference::name)
                    .containsExactly("sub/topic 3", "sub/topic 7");
        }
    }

    @Test
    void copiesOfOneReferenceDoNotCrowdOutAnother() throws IOException {
        for (int copy = 0; copy < 20; copy++) {
            Files.write(refs.resolve("copy" + copy), about(7, 8000));
        }
        assertThat(roundTrip(join(about(3, 600), about(7, 8000))).references())
                .hasSize(2)
                .contains("sub/topic 3");
    }

    @Test
    void choosingStopsWhenTheGainsSaturate() throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (int topic = 0; topic < 10; topic++) {
            content.writeBytes(about(topic, 8000));
        }
        for (int topic = 100; topic < 130; topic++) {
            Files.write(refs.resolve("minor" + topic), about(topic, 100));
            content.writeBytes(about(topic, 100));
        }
        assertThat(roundTrip(content.toByteArray()).references()).hasSize(10 + 4);
    }

    @Test
    void largeBinaryReferenceIsFoundAfterAShiftOfOneByte() throws IOException {
        Files.write(refs.resolve("old.bin"), random(1, 400_000));
        Files.write(refs.resolve("other.bin"), random(2, 400_000));

        Packer.Result result = roundTrip(join(new byte[1], random(1, 400_000)));

        assertThat(result.references()).startsWith("old.bin");
        assertThat(result.packedBytes()).isLessThan(1000);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5000, 200_000})
    void unrelatedDataIsNoLargerThanWithXz(int length) throws IOException {
        for (byte[] content : List.of(random(9, length), about(99, length))) {
            ByteArrayOutputStream xz = new ByteArrayOutputStream();
            try (XZOutputStream out = new XZOutputStream(xz, new LZMA2Options())) {
                out.write(content);
            }
            Packer.Result result = roundTrip(content);
            assertThat(result.references()).isEmpty();
            assertThat(result.packedBytes()).isLessThanOrEqualTo(xz.size());
        }
    }

    @Test
    void referenceThatSharesWordsButSavesNothingIsLeftOut() throws IOException {
        Files.writeString(refs.resolve("a reference with a long name"), "eee ddd ccc bbb aaa");
        assertThat(roundTrip("aaa,bbb,ccc,ddd,eee".getBytes(StandardCharsets.UTF_8))
                        .references())
                .isEmpty();
    }

    @Test
    void fileInTheFolderIsNotItsOwnReference() {
        assertThat(new Packer(folder())
                        .pack(refs.resolve("sub/../sub/topic 4"), packed, false)
                        .references())
                .isEmpty();
    }

    @Test
    void renamedReferenceStillServesEvenIfAnotherFileTookItsName() throws IOException {
        pack(about(2, 9000));
        Files.move(refs.resolve("sub/topic 2"), refs.resolve("elsewhere"));
        Files.write(refs.resolve("sub/topic 2"), about(50, 8000));

        unpack();

        assertThat(restored).hasBinaryContent(about(2, 9000));
    }

    @Test
    void missingAndChangedReferencesAreAllNamed() throws IOException {
        pack(join(about(2, 8000), about(5, 8000)));
        Files.delete(refs.resolve("sub/topic 2"));
        Files.write(refs.resolve("sub/topic 5"), about(5, 7999));

        assertThatThrownBy(this::unpack)
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("'sub/topic 2' is missing", "'sub/topic 5' has changed");
        assertNoOutput();
    }

    @Test
    void nameInAHeaderCannotLeadOutOfTheFolderOrControlTheTerminal() throws IOException {
        byte[] secret = about(77, 100);
        Files.write(dir.resolve("\u001b[2Jsecret"), secret);
        PackHeader.Reference outside = new PackHeader.Reference(Content.id(secret), "../\u001b[2Jsecret");
        Files.write(packed, new PackHeader(12, List.of(outside)).toBytes());

        assertThatThrownBy(this::unpack).hasMessageContaining("'../?[2Jsecret' is missing");
    }

    @Test
    void everyCutAndEveryFlippedByteIsRefusedAndLeavesNothing() throws IOException {
        pack(join(about(2, 3000), about(60, 100)));
        byte[] intact = Files.readAllBytes(packed);
        List<byte[]> damaged = new ArrayList<>(List.of(join(intact, new byte[1])));
        for (int at = 0; at < intact.length; at++) {
            byte[] flipped = intact.clone();
            flipped[at] ^= (byte) 0xFF;
            damaged.addAll(List.of(flipped, Arrays.copyOf(intact, at)));
        }
        for (byte[] bytes : damaged) {
            Files.write(packed, bytes);
            assertThatThrownBy(this::unpack).isInstanceOf(Failure.class).hasMessageStartingWith(packed.toString());
            assertNoOutput();
        }
    }

    @Test
    void nothingIsOverwrittenUnasked() throws IOException {
        Path file = Files.write(dir.resolve("file"), about(1, 100));
        Files.writeString(packed, "precious");
        Files.writeString(restored, "precious");

        assertThatThrownBy(() -> new Packer(folder()).pack(file, packed, false)).hasMessageContaining("--force");
        assertThat(packed).hasContent("precious");
        new Packer(folder()).pack(file, packed, true);
        assertThatThrownBy(this::unpack).hasMessageContaining("--force");
        assertThat(restored).hasContent("precious");
    }

    @Test
    void outputTakesThePermissionsOfTheInput() throws IOException {
        Path file = Files.write(dir.resolve("file"), about(1, 100));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-x---"));
        new Packer(folder()).pack(file, packed, false);
        unpack();
        assertThat(Files.getPosixFilePermissions(restored)).isEqualTo(Files.getPosixFilePermissions(file));
    }

    @Test
    void secondRunReadsOnlyFilesWhoseSizeOrTimeChanged() throws IOException {
        Path reference = refs.resolve("sub/topic 0");
        FileTime modified = Files.getLastModifiedTime(reference);
        folder().index();
        Files.setLastModifiedTime(Files.write(reference, about(42, 8000)), modified);
        assertThat(folder().index().get(0).contentId()).isEqualTo(Content.id(about(0, 8000)));

        Files.setLastModifiedTime(reference, FileTime.fromMillis(1000));
        assertThat(folder().index().get(0).contentId()).isEqualTo(Content.id(about(42, 8000)));
    }

    @Test
    void damagedIndexIsRebuilt() throws IOException {
        folder().index();
        Path index;
        try (Stream<Path> files = Files.list(dir.resolve("cache"))) {
            index = files.findFirst().orElseThrow();
        }
        byte[] intact = Files.readAllBytes(index);
        byte[] damaged = intact.clone();
        damaged[200]++;
        Files.write(index, damaged);

        folder().index();

        assertThat(index).hasBinaryContent(intact);
    }

    @Test
    void unwritableCacheIsOnlyAWarning() throws IOException {
        Files.writeString(dir.resolve("cache"), "not a folder");
        assertThat(roundTrip(about(1, 8000)).references()).hasSize(1);
        assertThat(warnings).singleElement().asString().contains("--cache-dir");
    }

    @Test
    void goldenFileOfVersionOneUnpacks() throws IOException {
        Files.writeString(refs.resolve("rhyme"), "one for sorrow, two for mirth, three for a funeral, four for birth");
        Files.write(packed, HexFormat.of().parseHex(GOLDEN));
        unpack();
        assertThat(restored)
                .hasContent("one for sorrow, two for mirth, three for a funeral, four for birth, five for heaven");
    }

    @Test
    void goldenIndexOfVersionOneIsWrittenAndRead() throws IOException {
        String golden =
                "5246490100000001000161000000000000000d0000000000000005596a57dbc427f1377fffffff00039d6f01113ad2931f3dd689d8ec48b7ff";
        byte[] content = "one two\0three".getBytes(StandardCharsets.UTF_8);
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        IndexFile.write(List.of(new IndexEntry("a", 13, 5, Content.id(content), Vocabulary.of(content, 99))), written);

        assertThat(HexFormat.of().formatHex(written.toByteArray())).isEqualTo(golden);
        assertThat(IndexFile.read(Files.write(packed, written.toByteArray()))).containsOnlyKeys("a");
    }

    private ReferenceFolder folder() {
        return new ReferenceFolder(refs, dir.resolve("cache"), warnings::add);
    }

    private Packer.Result pack(byte[] content) throws IOException {
        return new Packer(folder()).pack(Files.write(dir.resolve("file"), content), packed, true);
    }

    private void unpack() {
        new Unpacker(folder()).unpack(packed, restored, false);
    }

    private Packer.Result roundTrip(byte[] content) throws IOException {
        Packer.Result result = pack(content);
        Files.deleteIfExists(restored);
        unpack();
        assertThat(restored).hasBinaryContent(content);
        return result;
    }

    private void assertNoOutput() {
        assertThat(restored).doesNotExist();
        assertThat(dir).isDirectoryNotContaining("glob:**.part");
    }
}
