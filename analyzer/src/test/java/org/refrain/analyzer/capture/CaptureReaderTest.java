package org.refrain.analyzer.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.refrain.analyzer.capture.TestCaptures.START_NS;
import static org.refrain.analyzer.capture.TestCaptures.STEP_NS;
import static org.refrain.analyzer.capture.TestCaptures.block;
import static org.refrain.analyzer.capture.TestCaptures.compress;
import static org.refrain.analyzer.capture.TestCaptures.join;
import static org.refrain.analyzer.capture.TestCaptures.packet;
import static org.refrain.analyzer.capture.TestCaptures.pcap;
import static org.refrain.analyzer.capture.TestCaptures.pcapng;
import static org.refrain.analyzer.capture.TestCaptures.port;
import static org.refrain.analyzer.capture.TestCaptures.section;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;

class CaptureReaderTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final List<byte[]> FRAMES = randomFrames(60, 1514, 61, 300_000, 14, 999);

    private record Result(List<byte[]> frames, List<Long> times, List<String> warnings, String comment) {}

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void readsPcapInBothByteOrdersAndResolutions(boolean bigEndian, boolean nanoseconds) {
        Result result = read(pcap(bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN, nanoseconds, 1, FRAMES));

        assertThat(result.frames).containsExactlyElementsOf(FRAMES);
        assertThat(result.times).startsWith(START_NS, START_NS + STEP_NS);
        assertThat(result.warnings).isEmpty();
    }

    @Test
    void readsPcapFilesJoinedWithCat() {
        assertThat(read(join(pcap(FRAMES), pcap(List.of()), pcap(BIG_ENDIAN, true, 1, FRAMES))).frames)
                .hasSize(2 * FRAMES.size());
    }

    @Test
    void eachPcapngSectionHasItsOwnByteOrderAndInterfaces() {
        byte[] frame = FRAMES.get(0);
        Result result = read(join(
                section(LITTLE_ENDIAN, "first"),
                port(LITTLE_ENDIAN, 1, 6),
                packet(LITTLE_ENDIAN, 0, 5, frame),
                block(0xBAD, ByteBuffer.allocate(200_000).order(LITTLE_ENDIAN)),
                section(BIG_ENDIAN, "second"),
                port(BIG_ENDIAN, 101, 0x80 | 10),
                port(BIG_ENDIAN, 1, 9),
                packet(BIG_ENDIAN, 1, 7, frame),
                packet(BIG_ENDIAN, 0, 2048, HEX.parseHex("60")),
                block(3, ByteBuffer.allocate(5).putInt(1).put((byte) 0x45))));

        assertThat(result.frames).containsExactly(frame, frame, anonymous("86dd60"), anonymous("080045"));
        assertThat(result.times).containsExactly(5000L, 7L, 2_000_000_000L, 2_000_000_000L);
        assertThat(result.comment).isEqualTo("first");
    }

    @ParameterizedTest
    @CsvSource({
        "113, 000400010006aabbccddeeff00000800, 000000000000aabbccddeeff0800",
        "276, 080000000000000200010406aabbccddeeff0000, 000000000000aabbccddeeff0800",
        "0, 02000000, 0000000000000000000000000800",
        "108, 00000002, 0000000000000000000000000800",
        "101, '', 0000000000000000000000000800"
    })
    void otherLinkHeadersBecomeEthernet(int linkType, String header, String ethernet) {
        Result result = read(pcap(LITTLE_ENDIAN, false, linkType, List.of(HEX.parseHex(header + "450102"))));

        assertThat(result.frames).containsExactly(HEX.parseHex(ethernet + "450102"));
    }

    @Test
    void declaredFrameCheckSequenceIsDropped() {
        Result result = read(pcap(LITTLE_ENDIAN, false, 0x24000001, List.of(FRAMES.get(1))));

        assertThat(result.frames).containsExactly(Arrays.copyOf(FRAMES.get(1), 1510));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "xz", "bzip2", "lz4"})
    void compressedMembersAreReadOneAfterAnother(String tool) throws IOException {
        byte[] member = compress(tool, pcapng(BIG_ENDIAN, "", FRAMES));
        Result result = read(join(member, member));

        assertThat(result.frames).hasSize(2 * FRAMES.size()).endsWith(FRAMES.toArray(byte[][]::new));
        assertThat(result.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zstd", "xz", "bzip2", "lz4"})
    void cutCompressedFileGivesItsFirstPacketsAndAWarning(String tool) throws IOException {
        byte[] packed = compress(tool, pcap(FRAMES));
        Result result = read(Arrays.copyOf(packed, packed.length * 3 / 4));

        assertThat(result.frames).containsExactlyElementsOf(FRAMES.subList(0, 3));
        assertThat(result.warnings).singleElement().asString().contains("ends in the middle of a record");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "xz", "bzip2", "lz4"})
    void damagedCompressedFileIsRefused(String tool) throws IOException {
        byte[] packed = compress(tool, pcap(FRAMES));
        packed[packed.length / 2] ^= 0x55;

        assertThatThrownBy(() -> read(packed)).isInstanceOf(Failure.class).hasMessageContaining("damaged");
    }

    @Test
    void fileCutAtAnyByteGivesTheWholePacketsBefore() {
        List<byte[]> frames = randomFrames(20, 33, 64);
        for (byte[] file : List.of(pcap(frames), pcapng(LITTLE_ENDIAN, "", frames))) {
            for (int length = 4; length < file.length; length++) {
                List<byte[]> found = read(Arrays.copyOf(file, length)).frames;
                assertThat(found).hasSizeLessThan(3).containsExactlyElementsOf(frames.subList(0, found.size()));
            }
            assertThat(read(Arrays.copyOf(file, file.length - 1)).warnings)
                    .singleElement()
                    .asString()
                    .contains("2 whole packets");
        }
    }

    @Test
    void absurdLengthsAreRefused() {
        byte[] classic = pcap(FRAMES);
        Arrays.fill(classic, 32, 36, (byte) 0xFF);
        byte[] blocks = pcapng(BIG_ENDIAN, "", FRAMES);
        blocks[4] = 0x7F;

        assertThatThrownBy(() -> read(classic)).hasMessageContaining("claims a length of 4294967295 bytes");
        assertThatThrownBy(() -> read(blocks)).hasMessageContaining("a block claims a length");
    }

    @Test
    void unsupportedLinkTypeIsRefusedByName() {
        assertThatThrownBy(() -> read(pcap(LITTLE_ENDIAN, false, 127, FRAMES)))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("802.11");
    }

    @Test
    void unsupportedInterfaceBesideASupportedOneIsOnlyAWarning() {
        Result result = read(join(
                section(BIG_ENDIAN, ""),
                port(BIG_ENDIAN, 105, 6),
                port(BIG_ENDIAN, 1, 6),
                packet(BIG_ENDIAN, 0, 0, FRAMES.get(0)),
                packet(BIG_ENDIAN, 1, 0, FRAMES.get(1))));

        assertThat(result.frames).containsExactly(new byte[0], FRAMES.get(1));
        assertThat(result.warnings).singleElement().asString().contains("802.11");
    }

    @Test
    void textIsNoCapture() {
        assertThatThrownBy(() -> read("12:00:01 IP a > b".getBytes(StandardCharsets.UTF_8)))
                .hasMessageStartingWith("test is not a pcap or pcapng capture");
    }

    private static byte[] anonymous(String typeAndContent) {
        return HEX.parseHex("00".repeat(12) + typeAndContent);
    }

    private static List<byte[]> randomFrames(int... lengths) {
        Random random = new Random(1);
        List<byte[]> frames = Arrays.stream(lengths).mapToObj(byte[]::new).toList();
        frames.forEach(random::nextBytes);
        return frames;
    }

    private static Result read(byte[] file) {
        List<byte[]> frames = new ArrayList<>();
        List<Long> times = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.of("test", new ByteArrayInputStream(file))) {
            while (reader.next()) {
                frames.add(reader.packet().frame().toByteArray());
                times.add(reader.packet().timeNs());
            }
            return new Result(frames, times, reader.warnings(), reader.comment());
        }
    }
}
