package org.refrain.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.refrain.analyzer.TestTraffic.transfer;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.common.TestText;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;

/** What the analysis says under protocol 2, where the gain depends on the link. */
class LinkGainTest {
    private static final String SERVER = "1 203.0.113.1 80";
    private static final String CLIENT = "2 10.0.0.2 40000";
    private static final int TCP_ACKNOWLEDGED = 42;
    private static final int TCP_FLAGS = 47;
    private static final byte TCP_ACK = 0x10;
    private static final List<byte[]> ARCHIVE = transfer(SERVER, CLIENT, TestText.random(1, 1_500_000));
    /** Each is as short as a frame can be. */
    private static final List<byte[]> READINGS = IntStream.range(0, 2000)
            .mapToObj(i -> TestTraffic.frame(SERVER, CLIENT, TestText.random(i, 6)))
            .toList();

    @TempDir
    Path folder;

    @Test
    void shortFramesSaveOnlyWhenTheyShareDatagrams() throws IOException {
        Report.Result result = analyze(Conditions.PERFECT, 1, READINGS).explained();

        assertThat(result.savedPercent()).isBetween(-3.0, 0.0);
        assertThat(result.savedPercentWhenFull()).isBetween(75.0, 90.0);
    }

    @Test
    void acknowledgementsCountOnAQuietLinkThoughTheyGoTheOtherWay() throws IOException {
        List<byte[]> pages = Stream.generate(() -> ARCHIVE.get(0)).limit(100).toList();
        Report report = analyze(Conditions.PERFECT, 1000, pages);

        // One whole frame, and then a datagram of the least length each way for every repeat.
        assertThat(report.explained().wireBytes()).isCloseTo(1514 + 100 * (60 + 60), within(300L));
        assertThat(report.breakdown().directions().stream()
                        .mapToLong(Breakdown.Share::wireBytes)
                        .sum())
                .isCloseTo(report.explained().wireBytes(), within(120L));
    }

    @Test
    void aHostThatNeverSpeaksInTheCaptureCostsNoUnchangedFrames() throws IOException {
        List<byte[]> twice = Stream.concat(ARCHIVE.stream(), ARCHIVE.stream()).toList();
        Report.Result result = analyze(Conditions.PERFECT, 50, twice).explained();

        // Every payload of the second copy is a flag and a name.
        assertThat(result.savedWholeBytes()).isEqualTo(1_500_000 - 5L * ARCHIVE.size());
    }

    @Test
    void theRateDecidesWhichSavingApplies() throws IOException {
        Report slow = analyze(new Conditions(1500, 0, Duration.ZERO, 64_000), 1, READINGS);
        Report fast = analyze(new Conditions(1500, 0, Duration.ZERO, 10_000_000), 1, READINGS);

        assertThat(slow.load().fullPercent()).isEqualTo(100);
        assertThat(slow.load().lineSeconds()).isEqualTo(2000 * (60 + 24) * 8 / 64_000.0);
        assertThat(slow.explained().lineSeconds()).isBetween(1.5, 4.0);
        assertThat(advice(slow).verdict()).isEqualTo(Recommendation.Verdict.PAYS);
        assertThat(advice(slow).reasons()).anyMatch(reason -> reason.contains("takes 21 s of the line"));
        assertThat(fast.load().fullPercent()).isZero();
        assertThat(advice(fast).verdict()).isEqualTo(Recommendation.Verdict.DOES_NOT_PAY);
    }

    @Test
    void trafficThatCannotShrinkPaysOnlyWhereLossHoldsItBack() throws IOException {
        // An acknowledgement that is repaired after the next has passed is dropped on purpose, and is no loss.
        byte[] ack = TestTraffic.frame(CLIENT, SERVER, new byte[0]);
        ack[TCP_FLAGS] = TCP_ACK;
        List<byte[]> download = new ArrayList<>();
        for (byte[] frame : ARCHIVE) {
            Bytes.put32(ack, TCP_ACKNOWLEDGED, 1460 * download.size());
            download.addAll(List.of(frame, ack.clone()));
        }
        Report lossy = analyze(new Conditions(1500, 2, Duration.ofMillis(600), 5_000_000), 3, download);
        Recommendation clean = advice(analyze(Conditions.PERFECT, 3, ARCHIVE));

        assertThat(lossy.explained().undeliveredFrames()).isLessThan(5);
        assertThat(advice(lossy).verdict()).isEqualTo(Recommendation.Verdict.PAYS);
        assertThat(advice(lossy).headline()).contains("add up to", "repairing its loss");
        assertThat(advice(lossy).reasons()).anyMatch(reason -> reason.contains("about 167.2 kbit/s"));
        assertThat(clean.verdict()).isEqualTo(Recommendation.Verdict.DOES_NOT_PAY);
        assertThat(clean.reasons()).anyMatch(reason -> reason.contains("speed up encrypted traffic"));
    }

    private static Recommendation advice(Report report) {
        return Recommendation.of(report, List.of());
    }

    private Report analyze(Conditions link, int millisApart, List<byte[]> frames) throws IOException {
        List<byte[]> parts = new ArrayList<>(List.of(TestCaptures.pcapHeader(ByteOrder.BIG_ENDIAN, false, 1)));
        for (int i = 0; i < frames.size(); i++) {
            byte[] frame = frames.get(i);
            parts.add(TestCaptures.pcapRecord(
                    ByteOrder.BIG_ENDIAN, false, i * 1_000_000L * millisApart, frame, frame.length));
        }
        Plan plan =
                new Plan(List.of(Encoding.defaultFor(Scheme.MATCH)), 4 << 20, Sizes.of(List.of()), List.of(), link, 2);
        return TestTraffic.analyze(folder, plan, TestCaptures.join(parts.toArray(byte[][]::new)));
    }
}
