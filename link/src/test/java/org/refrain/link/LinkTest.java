package org.refrain.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counter;
import org.refrain.sim.link.LinkShape;

class LinkTest {
    private static final LinkShape LINE = LinkShape.of(100, 40);
    private static final Duration SETTLING = Duration.ofSeconds(5);

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void underEveryFaultEachBundleArrivesWholeAtMostOnceAndItsFateIsTold(int seed) {
        LinkShape bad = LINE.withBurstyLoss(0.08, 4).withDuplication(0.02).withCorruption(0.02);
        LinkPair pair = connected(bad.withReordering(0.1, Duration.ofMillis(30)), seed);
        SplittableRandom random = new SplittableRandom(seed);
        // Enough for the 16-bit numbers to wrap.
        for (int i = 0; i < 50_000; i++) {
            boolean last = random.nextBoolean();
            int length = 1 + random.nextInt(random.nextInt(20) == 0 ? 20_000 : 1800);
            pair.send(length, Reliability.values()[random.nextInt(4)], last);
            if (last) {
                pair.run(Duration.ofNanos(random.nextInt(2_000_000)));
            }
        }
        pair.near.sender().flush(pair.nowNs);
        pair.run(SETTLING);

        assertThat(pair.delivered.size() + pair.givenUp.size()).isEqualTo(50_000);
        assertThat(pair.delivered.size()).isGreaterThan(40_000);
        assertThat(pair.far.settledBelow()).isEqualTo(pair.near.sender().floor());
    }

    @Test
    void retransmissionAloneCostsLittleMoreThanWasLost() {
        LinkPair pair = connected(LINE.withLoss(0.05), 1);
        stream(pair, 10_000, Reliability.UNHURRIED);

        assertThat(pair.givenUp).isEmpty();
        assertThat(repairShare(pair)).isBetween(0.04, 0.07);
    }

    @Test
    void lateIsNotLost() {
        LinkPair pair = connected(LINE.withReorderingJitter(Duration.ofMillis(15)), 1);
        stream(pair, 10_000, Reliability.NONE);

        assertThat(pair.arrived).hasSize(10_000);
        assertThat(pair.givenUp.size()).isLessThan(30);
    }

    @Test
    void theLastBundleOfABurstIsRepairedToo() {
        LinkPair pair = connected(LINE.withOutage(Duration.ofSeconds(5), Duration.ofMillis(50)), 1);
        pair.send(100, Reliability.FULL, true);
        pair.run(Duration.ofMillis(500));

        assertThat(pair.delivered).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1500, 1492, 1280, 600})
    void thePathsSizeIsFound(int mtu) {
        LinkPair pair = connected(LINE.withMtu(mtu), 1);
        pair.run(SETTLING);

        assertThat(pair.near.pathBytes()).isBetween(mtu - 8, mtu);
    }

    @Test
    void pathThatShrinksIsNoticed() {
        LinkPair pair = connected(LINE, 1);
        pair.forward.reshape(LINE.withMtu(1300), pair.nowNs);
        stream(pair, 5000, Reliability.FULL);

        assertThat(pair.near.pathBytes()).isBetween(1292, 1300);
        assertThat(pair.delivered.size()).isGreaterThan(4000);
    }

    @Test
    void deadPeerIsNoticedWithinASecondAndGetsNoStorm() {
        LinkPair pair = connected(LINE.withOutage(SETTLING, Duration.ofSeconds(60)), 1);
        pair.send(100, Reliability.FULL, true);
        long before = pair.forward.offeredFrames();
        pair.run(Duration.ofSeconds(1));
        assertThat(pair.near.isAlive()).isFalse();
        assertThat(pair.givenUp).hasSize(1);

        pair.run(Duration.ofSeconds(60));
        assertThat(pair.forward.offeredFrames() - before).isLessThan(40);
        pair.near.onPeerHeard();
        pair.run(Duration.ofMillis(300));
        assertThat(pair.near.isAlive()).isTrue();
    }

    @Test
    void quietLinkSendsOnePingAndOneAnswerEveryTwoMinutes() {
        LinkPair pair = connected(LINE, 1);
        pair.run(Duration.ofMinutes(10));
        long before = pair.forward.offeredFrames() + pair.backward.offeredFrames();
        pair.run(Duration.ofHours(2));

        assertThat(pair.forward.offeredFrames() + pair.backward.offeredFrames() - before)
                .isBetween(114L, 122L);
    }

    private static LinkPair connected(LinkShape shape, int seed) {
        LinkPair pair = new LinkPair(shape, seed, seed % 2 == 0);
        pair.run(SETTLING);
        assertThat(pair.near.isAlive() && pair.far.isAlive()).isTrue();
        return pair;
    }

    private static void stream(LinkPair pair, int bundles, Reliability reliability) {
        for (int i = 0; i < bundles; i++) {
            pair.send(1400, reliability, true);
            pair.run(Duration.ofMillis(1));
        }
        pair.run(SETTLING);
    }

    private static double repairShare(LinkPair pair) {
        return (double) pair.nearCounters.get(Counter.LOSS_REPAIR_BYTES) / pair.nearCounters.get(Counter.BYTES_OUT);
    }
}
