package org.refrain.sim.host;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.sim.link.Fate;
import org.refrain.sim.link.LinkShape;

class TransferTest {
    private static final LinkShape NEAR = LinkShape.of(20, 40);

    /** The expected figures are those of Linux's CUBIC across the lab's link, from docs/performance.md. */
    @ParameterizedTest
    @CsvSource({
        "20, 40, 15, 0, 18.8, 3",
        "20, 40, 15, 0.01, 3.4, 20",
        "20, 40, 15, 0.05, 1.1, 20",
        "5, 600, 30, 0, 4.4, 5"
    })
    void goodputIsCloseToTheKernels(int rate, int roundTrip, int seconds, double loss, double expected, int percent) {
        LinkShape shape = LinkShape.of(rate, roundTrip).withLoss(loss);
        double mean = LongStream.range(0, loss == 0 ? 1 : 8)
                .mapToDouble(seed -> transfer(seed, shape, ofSeconds(seconds)).megabitsPerSecond())
                .average()
                .orElseThrow();

        assertThat(mean).isCloseTo(expected, withinPercentage(percent));
    }

    @Test
    void everyByteArrivesThroughEveryFaultAndThenTheHostsFallSilent() {
        LinkShape rough = NEAR.withBurstyLoss(0.05, 3)
                .withReordering(0.05, ofMillis(30))
                .withDuplication(0.05)
                .withCorruption(0.05)
                .withOutage(ofMillis(200), ofSeconds(2));
        for (int seed = 0; seed < 30; seed++) {
            Testbed testbed = new Testbed(seed, rough);
            Transfer transfer = new Transfer(testbed.backward(), Content.repeating(new byte[] {1, 2, 3}), 300_001);
            testbed.run(Duration.ofHours(1));
            long sent = testbed.link().offeredBytes();
            testbed.run(Duration.ofHours(1));

            assertThat(transfer.isComplete()).as("seed " + seed).isTrue();
            assertThat(transfer.longestPause()).isGreaterThan(ofMillis(1900));
            assertThat(testbed.link().offeredBytes()).isEqualTo(sent);
        }
    }

    @Test
    void onlyWhatWasDroppedIsSentAgain() {
        Testbed testbed = new Testbed(1, NEAR.withLoss(0.01), NEAR);
        Transfer transfer = new Transfer(testbed.forward(), Content.random(1), 3_000_000);

        assertThat(testbed.runUntil(transfer::isComplete, ofSeconds(60))).isTrue();
        assertThat(transfer.retransmissions())
                .isPositive()
                .isEqualTo(testbed.link().forward().droppedFrames());
        assertThat(transfer.timeouts()).isZero();
    }

    @Test
    void reorderingIsNotTakenForLossForLong() {
        Transfer transfer = transfer(1, NEAR.withReorderingJitter(ofMillis(5)), ofSeconds(15));

        assertThat(transfer.megabitsPerSecond()).isGreaterThan(16);
    }

    @Test
    void aCompetitorGetsItsShareOfTheBottleneck() {
        Testbed testbed = new Testbed(1, NEAR);
        Transfer ours = Transfer.endless(testbed.forward());
        Transfer theirs = Transfer.endless(testbed.forward().competing());
        testbed.run(ofSeconds(20));

        assertThat(ours.megabitsPerSecond()).isBetween(6.0, 13.0);
        assertThat(ours.megabitsPerSecond() + theirs.megabitsPerSecond()).isBetween(18.0, 19.2);
        assertThat(testbed.link().forward().frames(Fate.QUEUE_FULL)).isPositive();
    }

    @Test
    void segmentsFitTheHostsMtu() {
        Testbed testbed = new Testbed(1, NEAR.withMtu(1280));
        Transfer fitting = Transfer.endless(testbed.forward().withMtu(1280));
        Transfer tooLong = Transfer.endless(testbed.forward().withMtu(1281));
        testbed.run(ofSeconds(1));

        assertThat(fitting.receivedBytes()).isPositive();
        assertThat(tooLong.receivedBytes()).isZero();
    }

    @Test
    void aStoppedTransferLeavesTheLinkIdle() {
        Testbed testbed = new Testbed(1, NEAR);
        Transfer transfer = Transfer.endless(testbed.forward());
        testbed.run(ofSeconds(1));
        transfer.stop();
        testbed.run(ofSeconds(1));
        long sent = testbed.link().offeredBytes();
        testbed.run(ofSeconds(60));

        assertThat(testbed.link().offeredBytes()).isEqualTo(sent).isGreaterThan(1_000_000);
    }

    private static Transfer transfer(long seed, LinkShape shape, Duration length) {
        Testbed testbed = new Testbed(seed, shape);
        Transfer transfer = Transfer.endless(testbed.forward());
        testbed.run(length);
        return transfer;
    }
}
