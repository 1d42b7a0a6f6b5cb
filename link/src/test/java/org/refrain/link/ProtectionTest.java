package org.refrain.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.stats.Counter;
import org.refrain.sim.link.LinkShape;

class ProtectionTest {
    private static final LinkShape SATELLITE = LinkShape.of(100, 600);
    private static final Duration SETTLING = Duration.ofSeconds(8);
    /** Well before a retransmission could come. */
    private static final Duration SOON = Duration.ofMillis(550);

    @ParameterizedTest
    @CsvSource({"0, 1, 1, 0", "0.01, 1, 0.995, 0.06", "0.05, 1, 0.995, 0.15", "0.05, 4, 0.99, 0.3"})
    void lossIsMendedWithoutARoundTripAtACostThatFollowsIt(double loss, int burst, double soon, double cost) {
        LinkPair pair = connected(SATELLITE.withBurstyLoss(loss, burst));
        stream(pair, 6000, Reliability.FULL, 2);

        assertThat(pair.givenUp).isEmpty();
        assertThat(pair.shareArrivedWithin(SOON, 1000)).isGreaterThanOrEqualTo(soon);
        assertThat(repairShare(pair)).isLessThanOrEqualTo(cost);
    }

    @Test
    void theEndOfABurstIsProtectedLikeTheRest() {
        LinkPair pair = connected(SATELLITE.withLoss(0.05));
        for (int burst = 0; burst < 300; burst++) {
            stream(pair, 10, Reliability.FULL, 1);
            pair.run(Duration.ofSeconds(1));
        }

        assertThat(pair.shareArrivedWithin(Duration.ofMillis(330), 300)).isGreaterThan(0.99);
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "UNHURRIED"})
    void whatIsNotWorthItGetsNoRepairDatagram(Reliability reliability) {
        LinkPair pair = connected(SATELLITE.withLoss(0.05));
        stream(pair, 4000, reliability, 2);

        assertThat(pair.shareArrivedWithin(SOON, 0)).isBetween(0.94, 0.96);
        assertThat(repairShare(pair)).isLessThan(reliability == Reliability.NONE ? 1e-9 : 0.06);
    }

    @Test
    void repairsEndWhenTheLossDoes() {
        LinkPair pair = connected(SATELLITE.withLoss(0.05));
        stream(pair, 1000, Reliability.FULL, 2);
        pair.forward.reshape(SATELLITE, pair.nowNs);
        stream(pair, 8000, Reliability.FULL, 2);
        long before = pair.nearCounters.get(Counter.LOSS_REPAIR_BYTES);
        stream(pair, 1000, Reliability.FULL, 2);

        assertThat(before).isPositive().isEqualTo(pair.nearCounters.get(Counter.LOSS_REPAIR_BYTES));
    }

    @Test
    void peerThatStartsLateIsNotTakenForLoss() {
        LinkPair pair = connected(SATELLITE.withOutage(Duration.ZERO, Duration.ofSeconds(3)));
        stream(pair, 500, Reliability.TIMELY, 20);

        assertThat(repairShare(pair)).isZero();
    }

    @Test
    void pathThatShrinksUnderRepairsIsNoticed() {
        LinkShape lossy = SATELLITE.withLoss(0.05);
        LinkPair pair = connected(lossy);
        stream(pair, 1000, Reliability.FULL, 2);
        pair.forward.reshape(lossy.withMtu(1300), pair.nowNs);
        stream(pair, 2000, Reliability.FULL, 15);
        pair.givenUp.clear();
        stream(pair, 1000, Reliability.FULL, 2);

        assertThat(pair.near.pathBytes()).isBetween(1200, 1300);
        assertThat(pair.givenUp).isEmpty();
    }

    private static LinkPair connected(LinkShape shape) {
        LinkPair pair = new LinkPair(shape, 1, false);
        pair.run(SETTLING);
        assertThat(pair.near.isAlive()).isTrue();
        return pair;
    }

    private static void stream(LinkPair pair, int bundles, Reliability reliability, int gapMillis) {
        for (int i = 0; i < bundles; i++) {
            pair.send(1400, reliability, true);
            pair.run(Duration.ofMillis(gapMillis));
        }
        pair.run(SETTLING);
    }

    private static double repairShare(LinkPair pair) {
        return (double) pair.nearCounters.get(Counter.LOSS_REPAIR_BYTES) / pair.nearCounters.get(Counter.BYTES_OUT);
    }
}
