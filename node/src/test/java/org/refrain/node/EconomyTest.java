package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestText;
import org.refrain.common.stats.PeerState;
import org.refrain.sim.host.Call;
import org.refrain.sim.host.Content;
import org.refrain.sim.host.Requests;
import org.refrain.sim.host.Testbed;
import org.refrain.sim.host.Transfer;
import org.refrain.sim.link.LinkShape;

/** What the link costs and gains, in simulated time. */
class EconomyTest {
    @Test
    void idleLinkCostsUnderFiveMegabytesAMonth() {
        try (BoxPair pair = new BoxPair(1, LinkShape.of(5, 600), 0)) {
            long before = pair.wanBytes();
            pair.run(24 * 3600);

            assertThat(30 * (pair.wanBytes() - before)).isLessThan(5_000_000);
            assertThat(pair.near.outbound().state()).isEqualTo(PeerState.UP);
            assertThat(pair.far.inbound().state()).isEqualTo(PeerState.UP);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 40, 600})
    void pollingAPageThatNeverRepeatsCostsWhatACableDoes(int roundTripMillis) {
        LinkShape shape = LinkShape.of(5, roundTripMillis);
        try (BoxPair pair = new BoxPair(1, shape, 0)) {
            assertThat((double) pollingBytes(pair.bed) / pollingBytes(new Testbed(1, shape)))
                    .isLessThan(1.03);
        }
    }

    @Test
    void thirtyCallsCrossHalfAMegabit() {
        try (BoxPair pair = new BoxPair(1, LinkShape.of(0.5, 40), 490_000)) {
            List<Call> calls = new ArrayList<>();
            for (int i = 0; i < 30; i++) {
                calls.add(new Call(pair.bed.forward(), 20, Duration.ofMillis(20)));
                pair.run(0.0007);
            }
            pair.run(10);
            calls.forEach(Call::stop);
            pair.run(1);

            assertThat(calls)
                    .allSatisfy(call -> assertThat(call.delays().shareWithin(Duration.ofMillis(100)))
                            .isEqualTo(1));
        }
    }

    @Test
    void repeatsArriveFiftyTimesAsFastAsTheLine() {
        try (BoxPair pair = new BoxPair(1, LinkShape.of(5, 40), 4_900_000)) {
            Content file = Content.repeating(TestText.random(1, 1 << 20));
            pair.bed.runUntil(new Transfer(pair.bed.forward(), file, 1 << 20)::isComplete, Duration.ofSeconds(10));
            Transfer again = new Transfer(pair.bed.forward(), file, 64 << 20);
            pair.bed.runUntil(again::isComplete, Duration.ofSeconds(10));

            assertThat(again.megabitsPerSecond()).isGreaterThan(250);
        }
    }

    private static long pollingBytes(Testbed bed) {
        long before = bed.near().wanBytes() + bed.far().wanBytes();
        for (int i = 0; i < 200; i++) {
            Requests one = new Requests(
                    bed.forward(), TestText.random(i, 100), TestText.random(~i, 2048), Duration.ofHours(1));
            bed.run(Duration.ofSeconds(20));
            one.stop();
        }
        return bed.near().wanBytes() + bed.far().wanBytes() - before;
    }
}
