package org.refrain.node;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counter;
import org.refrain.link.rate.WanRate;
import org.refrain.sim.host.Call;
import org.refrain.sim.host.Clock;
import org.refrain.sim.host.Ping;
import org.refrain.sim.host.Site;
import org.refrain.sim.host.Testbed;
import org.refrain.sim.host.Transfer;
import org.refrain.sim.link.CapacityTrace;
import org.refrain.sim.link.LinkShape;

/** The links are slow, so that the tests are quick. */
class AutoRateTest {
    private static final LinkShape LINE = LinkShape.of(5, 40);
    private static final LinkShape BLOATED = LINE.withQueue(ofMillis(1500));
    /** Of 5 Mbit/s, without the headers. */
    private static final double FULL = 4.78;

    @Test
    void theQueueMovesFromTheLineIntoTheBox() {
        try (BoxPair pair = auto(BLOATED)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            Ping ping = new Ping(pair.bed.forward(), ofMillis(50));
            pair.run(10);

            assertThat(download.megabitsPerSecond()).isGreaterThan(0.96 * FULL);
            assertThat(ping.delays().percentileMillis(95)).isLessThan(40 + 25);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isBetween(4_500_000L, 5_600_000L);
        }
    }

    @Test
    void aLineThatIsNeverFullIsNeverPaced() {
        try (BoxPair pair = auto(LinkShape.of(1000, 40).withLoss(0.02).withJitter(ofMillis(5)))) {
            Call stream = new Call(pair.bed.forward(), 1200, ofMillis(2));
            pair.run(3);
            reshape(pair, LinkShape.of(1000, 160));
            pair.run(3);

            assertThat(stream.delays().percentileMillis(50)).isLessThan(81);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isZero();
        }
    }

    @Test
    void aPeerThatFallsBehindIsNoFullLine() {
        try (BoxPair pair = auto(LinkShape.of(1000, 40))) {
            pair.far.readNs = ofMillis(2).toNanos();
            Call burst = new Call(pair.bed.forward(), 1200, ofMillis(1));
            pair.run(0.3);
            burst.stop();
            pair.run(1);

            assertThat(burst.delays().percentileMillis(95)).isGreaterThan(150);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isZero();
        }
    }

    @Test
    void slowStartOnASatelliteLinkEndsWithoutATimeout() {
        try (BoxPair pair = auto(LinkShape.of(5, 600))) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(20);

            assertThat(download.timeouts()).isZero();
            assertThat(download.megabitsPerSecond()).isGreaterThan(0.75 * FULL);
        }
    }

    @Test
    void randomLossIsNoCongestion() {
        assertThat(goodputAfter(LINE, LINE.withLoss(0.05))).isGreaterThan(0.85 * FULL);
    }

    @Test
    void jitterThatReordersIsNoCongestion() {
        assertThat(goodputAfter(LINE, LINE.withReorderingJitter(ofMillis(15)))).isGreaterThan(0.95 * FULL);
    }

    @Test
    void aLongerRouteIsLearned() {
        assertThat(goodputAfter(LINE, LINE.withDelay(ofMillis(50)))).isGreaterThan(0.95 * FULL);
    }

    @Test
    void capacityThatComesBackIsFollowedWithinSeconds() {
        try (BoxPair pair = auto(LinkShape.of(1, 40).withQueue(ofSeconds(1)))) {
            new Call(pair.bed.forward(), 1200, ofMillis(1));
            pair.run(4);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isLessThan(1_200_000);

            reshape(pair, BLOATED);
            pair.run(2);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isBetween(4_500_000L, 5_600_000L);
        }
    }

    @Test
    void aSwingingCapacityDoesNotFillTheBuffer() {
        // Two seconds each at 6, 1.5 and 3 Mbit/s.
        long[] slotsMs = LongStream.rangeClosed(1, 6000)
                .filter(ms -> ms % (ms <= 2000 ? 2 : ms <= 4000 ? 8 : 4) == 0)
                .toArray();
        try (BoxPair pair =
                auto(LinkShape.replaying(CapacityTrace.of(slotsMs), 40).withQueue(ofMillis(1500)))) {
            Transfer download = Transfer.endless(pair.bed.forward());
            Ping ping = new Ping(pair.bed.forward(), ofMillis(50));
            pair.run(18);

            assertThat(download.megabitsPerSecond()).isGreaterThan(0.8 * 3.5);
            assertThat(ping.delays().percentileMillis(50)).isLessThan(40 + 40);
            assertThat(ping.delays().percentileMillis(95)).isLessThan(40 + 200);
        }
    }

    @Test
    void theRateIsKeptThroughAnIdleHourAndADelayThatIsNotOurs() {
        try (BoxPair pair = auto(BLOATED)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(3);
            download.stop();
            pair.run(3600);
            Call stream = new Call(pair.bed.forward(), 320, ofMillis(20));
            pair.run(2);
            reshape(pair, BLOATED.withDelay(ofMillis(220)).withDelayFrom(ofSeconds(2), ofMillis(20)));
            pair.run(5);
            stream.stop();
            pair.run(1);

            assertThat(stream.delays().shareWithin(ofMillis(225))).isOne();
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isGreaterThan(4_500_000);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-5e-4, 5e-4})
    void driftingClocksNeitherFillNorStarveTheLine(double drift) {
        Testbed bed = new Testbed(1, LinkShape.of(2, 40).withQueue(ofSeconds(1)));
        bed.far().setClock(new Clock(0, drift));
        try (BoxPair pair = new BoxPair(bed, WanRate.AUTO, UnaryOperator.identity())) {
            Transfer download = Transfer.endless(bed.forward());
            pair.run(50);
            Ping ping = new Ping(bed.forward(), ofMillis(50));

            assertThat(goodput(pair, download, 10)).isGreaterThan(1.8);
            assertThat(ping.delays().percentileMillis(50)).isLessThan(40 + 35);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClockThatJumpsIsNoQueue(boolean atTheSender) {
        Testbed bed = new Testbed(1, BLOATED);
        Site site = atTheSender ? bed.near() : bed.far();
        site.setClock(new Clock(0, 0));
        try (BoxPair pair = new BoxPair(bed, WanRate.AUTO, UnaryOperator.identity())) {
            Transfer first = Transfer.endless(bed.forward());
            pair.run(3);
            first.stop();
            pair.run(1);
            site.setClock(new Clock(ofSeconds(20).toNanos(), 0));
            pair.run(1);

            assertThat(goodput(pair, Transfer.endless(bed.forward()), 8)).isGreaterThan(0.9 * FULL);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 300})
    void aRivalAndTheBoxBothGetAShareAndTheQueueGoesWithTheRival(int bufferMillis) {
        try (BoxPair pair = auto(LinkShape.of(5, 80).withQueue(ofMillis(bufferMillis)))) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(3);
            Transfer rival = Transfer.endless(pair.bed.forward().competing());

            assertThat(goodput(pair, download, 30)).isGreaterThan(5 * 0.25);
            assertThat(rival.megabitsPerSecond()).isGreaterThan(5 * 0.25);

            rival.stop();
            pair.run(12);
            Ping ping = new Ping(pair.bed.forward(), ofMillis(50));
            pair.run(2);
            assertThat(ping.delays().percentileMillis(50)).isLessThan(80 + 25);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.25, 20, 5000", "1, 20, 2500", "1, 20, 10000", "2, 100, 2500", "5, 20, 5000", "5, 100, 5000"})
    void aBufferOfAFewFramesIsNoWorseThanOnAPlainLink(double megabits, int roundTripMillis, int bufferBytes) {
        LinkShape shallow = LinkShape.of(megabits, roundTripMillis).withQueueBytes(bufferBytes);
        Testbed cable = new Testbed(1, shallow);
        Transfer plain = Transfer.endless(cable.forward());
        cable.run(ofSeconds(30));
        try (BoxPair pair = auto(shallow)) {
            pair.run(60);

            assertThat(goodput(pair, Transfer.endless(pair.bed.forward()), 30))
                    .isGreaterThan(0.96 * plain.megabitsPerSecond());
        }
    }

    @Test
    void aPolicerIsKeptTo() {
        try (BoxPair pair = auto(LinkShape.of(100, 40).withPolicer(5, 50_000))) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(4);
            long dropped = pair.bed.link().forward().droppedFrames();

            assertThat(goodput(pair, download, 10)).isGreaterThan(0.92 * FULL);
            assertThat(pair.bed.link().forward().droppedFrames() - dropped).isLessThan(160);
        }
    }

    @Test
    void aRateThatCannotBeFollowedDoesNotBind() {
        try (BoxPair pair = auto(BLOATED)) {
            Transfer.endless(pair.bed.forward());
            pair.run(3);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isPositive();

            reshape(pair, BLOATED.withOutage(Duration.ZERO, ofSeconds(10)));
            pair.run(3);
            assertThat(pair.sent(Counter.RATE_BITS_PER_SECOND)).isZero();
            assertThat(pair.sent(Counter.QUEUED_FRAMES)).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 50_000_000})
    void withoutTheRightRateTheHostsSeeTheLinesDrops(long bitsPerSecond) {
        Testbed cable = new Testbed(1, LINE);
        Transfer.endless(cable.forward());
        cable.run(ofSeconds(10));
        try (BoxPair pair = new BoxPair(1, LINE, bitsPerSecond)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(10);

            assertThat(download.megabitsPerSecond()).isGreaterThan(0.9 * FULL);
            // If the box hid the drops, there would be thirty times a cable's.
            assertThat(pair.bed.link().forward().droppedFrames())
                    .isLessThan(2 * cable.link().forward().droppedFrames());
        }
    }

    @Test
    void withPacingOffRandomLossOnAJitteryLineIsStillRepaired() {
        try (BoxPair pair = new BoxPair(1, LINE.withLoss(0.03).withJitter(ofMillis(30)), 0)) {
            new Call(pair.bed.forward(), 1200, ofMillis(5));
            pair.run(10);

            assertThat(pair.sent(Counter.DATAGRAMS_LOST)).isGreaterThan(30);
            assertThat(pair.sent(Counter.LOSS_REPAIR_BYTES)).isGreaterThan(30 * 1200);
        }
    }

    private static BoxPair auto(LinkShape shape) {
        return new BoxPair(1, shape, WanRate.AUTO);
    }

    /** The goodput in the eight seconds after a download's link has changed. */
    private static double goodputAfter(LinkShape before, LinkShape after) {
        try (BoxPair pair = auto(before)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(3);
            reshape(pair, after);
            return goodput(pair, download, 8);
        }
    }

    private static double goodput(BoxPair pair, Transfer download, int seconds) {
        long before = download.receivedBytes();
        pair.run(seconds);
        return (download.receivedBytes() - before) * 8e-6 / seconds;
    }

    private static void reshape(BoxPair pair, LinkShape shape) {
        pair.bed.link().forward().reshape(shape, pair.bed.nowNs());
        pair.bed.link().backward().reshape(shape, pair.bed.nowNs());
    }
}
