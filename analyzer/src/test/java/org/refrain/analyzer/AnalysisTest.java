package org.refrain.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.refrain.analyzer.TestTraffic.plan;
import static org.refrain.analyzer.TestTraffic.transfer;
import static org.refrain.analyzer.capture.TestCaptures.pcap;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Repeats;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.Failure;
import org.refrain.common.TestText;
import org.refrain.common.settings.Scheme;

class AnalysisTest {
    private static final String SERVER = "1 203.0.113.1 80";
    private static final String CLIENT = "2 10.0.0.2 40000";
    private static final String OTHER_CLIENT = "2 10.0.0.3 40000";
    private static final byte[] ARCHIVE = TestText.random(1, 300_000);
    private static final List<byte[]> ONCE = transfer(SERVER, CLIENT, ARCHIVE);
    private static final List<byte[]> TWICE = join(ONCE, ONCE);

    @TempDir
    Path folder;

    @Test
    void countsAreTheFilesOwnAndARepeatedTransferSavesNearlyHalf() throws IOException {
        Report report = analyze(plan(Scheme.values()), pcap(TWICE));

        assertThat(report.frames()).isEqualTo(TWICE.size());
        assertThat(report.bytes())
                .isEqualTo(2 * (ARCHIVE.length + 54L * ONCE.size()))
                .isEqualTo(report.plainBytes());
        assertThat(report.schemes())
                .hasSize(4)
                .allSatisfy(result -> assertThat(result.savedPercent()).isBetween(45.0, 49.0));
        assertThat(report.gzip().savedPercent()).isZero();
        assertThat(report.opaqueBytes()).isGreaterThan(report.bytes() * 95 / 100);
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void everyContainerAndCompressionGivesTheSameSavings() throws IOException {
        List<byte[]> frames = join(
                transfer(SERVER, CLIENT, TestText.of(1, 40_000)), transfer(SERVER, CLIENT, TestText.of(1, 50_000)));
        List<byte[]> files = new ArrayList<>();
        for (byte[] plain : List.of(
                TestCaptures.pcap(ByteOrder.BIG_ENDIAN, true, 1, frames),
                TestCaptures.pcapng(ByteOrder.LITTLE_ENDIAN, "", frames))) {
            files.add(plain);
            for (String tool : List.of("gzip", "zstd", "xz", "bzip2", "lz4")) {
                files.add(TestCaptures.compress(tool, plain));
            }
        }
        List<Report.Result> expected =
                analyze(plan(Scheme.values()), pcap(frames)).schemes();

        assertThat(expected)
                .allSatisfy(result -> assertThat(result.savedPercent()).isGreaterThan(30));
        for (byte[] file : files) {
            assertThat(analyze(plan(Scheme.values()), file).schemes()).isEqualTo(expected);
        }
    }

    @Test
    void rotatedFilesShareTheirDictionaries() throws IOException {
        Report report = analyze(plan(Scheme.MATCH), pcap(ONCE), new byte[0], pcap(ONCE));

        assertThat(report.captures()).extracting(Report.Capture::frames).containsExactly((long) ONCE.size(), 0L, (long)
                ONCE.size());
        assertThat(report.explained().savedPercent()).isGreaterThan(45);
    }

    @Test
    void eachDirectionHasItsOwnDictionary() throws IOException {
        Report report = analyze(plan(Scheme.MATCH), pcap(join(ONCE, transfer(CLIENT, SERVER, ARCHIVE))));

        assertThat(report.explained().savedPercent()).isBetween(-0.1, 0.0);
        assertThat(report.repeats().withinPairsBytes()).isZero();
        assertThat(report.breakdown().directions())
                .extracting(Breakdown.Share::frames)
                .containsOnly((long) ONCE.size());
    }

    @Test
    void breakdownsAddUpToTheWhole() throws IOException {
        List<byte[]> frames = new ArrayList<>(TWICE);
        for (int host = 1; host <= 30; host++) {
            frames.add(TestTraffic.frame(
                    "2 10.0.1." + host + " 50000", "1 203.0.113.1 " + (1000 + host), TestText.of(host, 300)));
        }
        Report report = analyze(plan(Scheme.MATCH), pcap(frames));
        Breakdown breakdown = report.breakdown();
        Report.Result result = report.explained();

        for (List<Breakdown.Share> shares :
                List.of(breakdown.directions(), breakdown.protocols(), breakdown.ports(), breakdown.hostPairs())) {
            assertThat(shares.stream().mapToLong(Breakdown.Share::plainBytes).sum())
                    .isEqualTo(report.plainBytes());
            assertThat(shares.stream().mapToLong(Breakdown.Share::wireBytes).sum())
                    .isCloseTo(result.wireBytes(), within(300L));
        }
        assertThat(breakdown.ports())
                .extracting(Breakdown.Share::name)
                .hasSize(11)
                .startsWith("tcp/80 http")
                .endsWith("other");
        assertThat(breakdown.hostPairs().get(0).name()).isEqualTo("10.0.0.2 <> 203.0.113.1");
        assertThat(breakdown.payloadLengths().stream()
                        .mapToLong(Breakdown.Lengths::repeatedBytes)
                        .sum())
                .isEqualTo(result.savedWholeBytes() + result.savedPartialBytes());
        assertThat(breakdown.timeline().stream()
                        .mapToLong(Breakdown.Interval::plainBytes)
                        .sum())
                .isEqualTo(report.plainBytes());
        Breakdown.Interval first = breakdown.timeline().get(0);
        Breakdown.Interval later = breakdown.timeline().get(breakdown.timeline().size() * 3 / 4);
        assertThat(first.wireBytes()).isGreaterThanOrEqualTo(first.plainBytes());
        assertThat(later.wireBytes()).isLessThan(later.plainBytes() / 10);
    }

    @Test
    void repeatsAreSplitByWhoSentThemBefore() throws IOException {
        Repeats repeats = analyze(
                        plan(Scheme.PACKET), pcap(join(TWICE, join(transfer(SERVER, OTHER_CLIENT, ARCHIVE), ONCE))))
                .repeats();

        assertThat(repeats.withinPairsBytes()).isCloseTo(2L * ARCHIVE.length, within(3000L));
        assertThat(repeats.betweenPairsBytes()).isCloseTo(ARCHIVE.length, within(3000L));
    }

    @Test
    void tooSmallADictionaryShowsInTheCurveAndALargerOneIsAdvised() throws IOException {
        Plan plan = new Plan(
                plan(Scheme.MATCH).encodings(), 64 << 10, Sizes.of(List.of(1L << 20)), List.of(), Conditions.PERFECT);
        Report report = analyze(
                plan,
                pcap(join(
                        transfer(SERVER, CLIENT, TestText.of(1, 600_000)),
                        transfer(SERVER, CLIENT, TestText.of(1, 600_000)))));
        List<Breakdown.Size> sizes = report.breakdown().dictionarySizes();

        assertThat(sizes).extracting(Breakdown.Size::dictionaryBytes).containsExactly(64L << 10, 1L << 20);
        assertThat(sizes.get(1).savedPercent()).isGreaterThan(sizes.get(0).savedPercent() + 12);
        assertThat(Recommendation.of(report, List.of()).command()).endsWith("--scheme match --dictionary 1M");
    }

    @Test
    void aWorseLinkLosesFramesAndSavesLess() throws IOException {
        Plan perfect = plan(Scheme.MATCH);
        Plan lossy = new Plan(
                perfect.encodings(),
                perfect.dictionaryBytes(),
                perfect.otherSizes(),
                List.of(),
                new Conditions(1500, 5, Duration.ofMillis(50)));
        Report.Result worse = analyze(lossy, pcap(TWICE)).explained();

        assertThat(worse.undeliveredFrames()).isPositive();
        assertThat(worse.savedPercent())
                .isPositive()
                .isLessThan(analyze(perfect, pcap(TWICE)).explained().savedPercent());
    }

    @Test
    void offloadedFramesAreSegmentedAndShortOnesPadded() throws IOException {
        Report report = analyze(
                plan(Scheme.PACKET),
                pcap(List.of(
                        TestTraffic.frame(SERVER, CLIENT, TestText.random(1, 14_600)),
                        TestTraffic.frame(SERVER, CLIENT, new byte[0]))));

        assertThat(report.frames()).isEqualTo(2);
        assertThat(report.bytes()).isEqualTo(14_600 + 2 * 54);
        assertThat(report.plainBytes())
                .isEqualTo(10 * 1514 + 60)
                .isEqualTo(report.explained().wireBytes());
        assertThat(report.warnings()).singleElement().asString().contains("1 packet above the MTU");
    }

    @Test
    void aCaptureCutBySnapLengthWarnsAndGivesNoVerdict() throws IOException {
        List<byte[]> parts = new ArrayList<>(List.of(TestCaptures.pcapHeader(ByteOrder.BIG_ENDIAN, false, 1)));
        TWICE.forEach(frame -> parts.add(
                TestCaptures.pcapRecord(ByteOrder.BIG_ENDIAN, false, 0, Arrays.copyOf(frame, 96), frame.length)));
        Report report = analyze(plan(Scheme.MATCH), TestCaptures.join(parts.toArray(byte[][]::new)));

        assertThat(report.bytes()).isEqualTo(96L * TWICE.size());
        assertThat(report.breakdown().ports().get(0).name()).isEqualTo("tcp/80 http");
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("snap length"));
        assertThat(Recommendation.of(report, List.of()).verdict()).isEqualTo(Recommendation.Verdict.UNKNOWN);
    }

    @Test
    void aMirrorPortsDoubleCopiesAreCalledOut() throws IOException {
        Report report = analyze(
                plan(Scheme.PACKET),
                pcap(ONCE.stream().flatMap(frame -> Stream.of(frame, frame)).toList()));

        assertThat(report.warnings()).singleElement().asString().contains("overstates");
    }

    @Test
    void encryptedTrafficIsAdvisedAgainst() throws IOException {
        Recommendation advice = Recommendation.of(analyze(plan(Scheme.values()), pcap(ONCE)), List.of());

        assertThat(advice.verdict()).isEqualTo(Recommendation.Verdict.DOES_NOT_PAY);
        assertThat(advice.reasons().get(0)).contains("looks encrypted");
        assertThat(advice.command()).isEmpty();
    }

    @Test
    void aLocalSideThatSeparatesNothingIsCalledOut() throws IOException {
        Plan plan = new Plan(
                plan(Scheme.PACKET).encodings(),
                1 << 20,
                Sizes.USUAL,
                List.of(Network.parse("192.168.0.0/16")),
                Conditions.PERFECT);

        assertThat(analyze(plan, pcap(ONCE)).warnings())
                .singleElement()
                .asString()
                .startsWith("100.0% of the traffic has both ends on one side");
    }

    @Test
    void anEmptyCaptureIsRefused() {
        assertThatThrownBy(() -> analyze(plan(Scheme.MATCH), pcap(List.of())))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("is empty");
    }

    @Test
    void framesDamagedAtRandomAreAllAccountedFor() throws IOException {
        Random random = new Random(1);
        List<byte[]> frames = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            byte[] frame = TestTraffic.frame(SERVER, CLIENT, TestText.of(i % 50, random.nextInt(4000)));
            random.ints(3, 0, 54).forEach(at -> frame[at] = (byte) random.nextInt());
            frames.add(random.nextInt(4) == 0 ? Arrays.copyOf(frame, random.nextInt(70)) : frame);
        }
        Report report = analyze(plan(Scheme.values()), pcap(frames));

        assertThat(report.frames()).isEqualTo(frames.size());
        assertThat(report.plainBytes()).isGreaterThanOrEqualTo(report.bytes());
    }

    private Report analyze(Plan plan, byte[]... captures) throws IOException {
        return TestTraffic.analyze(folder, plan, captures);
    }

    private static List<byte[]> join(List<byte[]> first, List<byte[]> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
