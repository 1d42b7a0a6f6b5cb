package org.refrain.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.analyzer.capture.TestCaptures.START_NS;
import static org.refrain.analyzer.capture.TestCaptures.pcap;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;
import org.refrain.common.TestText;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Scheme;

/** Captures as mirror ports, rotation and impatience leave them. */
class PoorCapturesTest {
    private static final String SERVER = "1 203.0.113.1 80";
    private static final String CLIENT = "2 10.0.0.2 40000";

    @TempDir
    Path folder;

    enum Copy {
        EXACT,
        TAGGED,
        ROUTED;

        byte[] of(byte[] frame) {
            byte[] copy = frame.clone();
            if (this == ROUTED) {
                copy[5] = 7;
                copy[11] = 8;
                copy[22]--;
                copy[24]++;
            }
            return this == TAGGED
                    ? TestCaptures.join(
                            Arrays.copyOf(frame, 12),
                            new byte[] {(byte) 0x81, 0, 0, 5},
                            Arrays.copyOfRange(frame, 12, frame.length))
                    : copy;
        }
    }

    private static List<byte[]> noise(int etherType, int protocol) {
        return IntStream.range(0, 120)
                .mapToObj(seed -> {
                    byte[] frame = TestTraffic.frame(SERVER, CLIENT, TestText.random(seed, 1200));
                    Bytes.put16(frame, 12, etherType);
                    frame[23] = (byte) protocol;
                    return frame;
                })
                .toList();
    }

    private static List<byte[]> mirrored(List<byte[]> frames, int burst, UnaryOperator<byte[]> copy) {
        List<byte[]> all = new ArrayList<>();
        for (int at = 0; at < frames.size(); at += burst) {
            all.addAll(frames.subList(at, at + burst));
            frames.subList(at, at + burst).forEach(frame -> all.add(copy.apply(frame)));
        }
        return all;
    }

    private Report analyze(byte[]... captures) throws IOException {
        return TestTraffic.analyze(folder, TestTraffic.plan(Scheme.MATCH), captures);
    }

    private void assertTwinsAreLeftOut(List<byte[]> frames, int burst, Copy copy) throws IOException {
        Report report = analyze(pcap(mirrored(frames, burst, copy::of)));

        assertThat(report.warnings()).singleElement().asString().contains("120 packets", "mirror port");
        assertThat(report.frames()).isEqualTo(240);
        assertThat(report.plainBytes()).isEqualTo(120L * frames.get(0).length);
        assertThat(report.explained().savedPercent()).isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"0x0800, 6", "0x0800, 17", "0x0800, 50", "0x8847, 0"})
    void twinsOfAnyProtocolPromiseNoSaving(int etherType, int protocol) throws IOException {
        assertTwinsAreLeftOut(noise(etherType, protocol), 1, Copy.EXACT);
    }

    @ParameterizedTest
    @EnumSource
    void twinsAreFoundApartAndBeyondASwitchOrRouter(Copy copy) throws IOException {
        assertTwinsAreLeftOut(noise(0x0800, 6), 4, copy);
    }

    @Test
    void aSenderThatRepeatsOnePacketIsNoMirror() throws IOException {
        Report report = analyze(pcap(Collections.nCopies(100, noise(0x0800, 6).get(0))));

        assertThat(report.warnings()).isEmpty();
        assertThat(report.explained().savedPercent()).isGreaterThan(80);
    }

    @Test
    void directionMarksOverruleAddresses() throws IOException {
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            Report report = analyze(TestCaptures.marked(order, conversation(), 2, 1));

            assertThat(report.link().local()).isEqualTo("the capturing host");
            assertThat(report.breakdown().directions())
                    .filteredOn(share -> share.name().startsWith("outbound"))
                    .extracting(Breakdown.Share::plainBytes)
                    .containsExactly(1055L);
        }
    }

    @Test
    void marksThatAllPointInLeaveTheGuessToAddresses() throws IOException {
        assertThat(analyze(TestCaptures.marked(ByteOrder.BIG_ENDIAN, conversation(), 1, 1))
                        .link())
                .isEqualTo(analyze(pcap(conversation())).link());
    }

    private static List<byte[]> conversation() {
        return List.of(
                TestTraffic.frame(SERVER, CLIENT, TestText.random(1, 1001)),
                TestTraffic.frame(CLIENT, SERVER, TestText.random(2, 100)));
    }

    @Test
    void rotatedFilesAreReadInOrderOfTime() throws IOException {
        List<byte[]> frames = noise(0x0800, 6);
        byte[][] files = IntStream.of(1, 10, 2)
                .mapToObj(minute -> TestCaptures.join(
                        TestCaptures.pcapHeader(ByteOrder.BIG_ENDIAN, false, 1),
                        TestCaptures.pcapRecord(
                                ByteOrder.BIG_ENDIAN,
                                false,
                                START_NS + minute * 60_000_000_000L,
                                frames.get(minute),
                                frames.get(minute).length)))
                .toArray(byte[][]::new);

        Report report = analyze(files[1], TestCaptures.compress("gzip", files[0]), files[2]);

        assertThat(report.captures())
                .extracting(capture -> Path.of(capture.name()).getFileName().toString())
                .containsExactly("capture1", "capture2", "capture0");
        assertThat(report.seconds()).isEqualTo(9 * 60);
        assertThat(report.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFewFramesGetNoVerdict(boolean compressible) throws IOException {
        byte[] content = compressible ? TestText.of(1, 9000) : TestText.random(1, 9000);

        Recommendation advice =
                Recommendation.of(analyze(pcap(TestTraffic.transfer(SERVER, CLIENT, content))), List.of());

        assertThat(advice.verdict()).isEqualTo(Recommendation.Verdict.UNKNOWN);
        assertThat(advice.headline()).contains("too little");
        assertThat(advice.command()).isEmpty();
    }
}
