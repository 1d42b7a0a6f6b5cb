package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counter;
import org.refrain.link.rate.WanRate;
import org.refrain.sim.host.Call;
import org.refrain.sim.host.Route;
import org.refrain.sim.host.Testbed;
import org.refrain.sim.host.Transfer;
import org.refrain.sim.link.LinkShape;

class RepairTest {
    private static final LinkShape SATELLITE = LinkShape.of(5, 600);
    private static final LinkShape LOSSY = SATELLITE.withLoss(0.05);
    private static final long RATE = 4_950_000;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void callIsMendedInTimeAndInOrder(boolean besideADownload) {
        try (BoxPair pair = new BoxPair(1, LOSSY, RATE)) {
            if (besideADownload) {
                Transfer.endless(pair.bed.forward());
            }
            Call call = call(pair);

            assertThat(call.delays().shareWithin(Duration.ofMillis(400))).isGreaterThan(0.99);
            assertThat(call.delays().reordered()).isZero();
        }
    }

    @Test
    void frequentLossOnAShortLinkLeavesADownloadMostOfIt() {
        try (BoxPair pair = new BoxPair(1, LinkShape.of(20, 40).withLoss(0.05), WanRate.AUTO)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(15);

            assertThat(download.megabitsPerSecond()).isGreaterThan(15);
            assertThat(pair.sent(Counter.LOSS_REPAIR_BYTES)).isGreaterThan(pair.sent(Counter.BYTES_OUT) / 16);
        }
    }

    @Test
    void onlyTheLossyDirectionPaysAndBothEndsCountIt() {
        try (BoxPair pair = new BoxPair(new Testbed(1, LOSSY, SATELLITE), RATE, settings -> settings)) {
            Transfer.endless(pair.bed.forward());
            Transfer.endless(pair.bed.backward());
            pair.run(10);

            long sent = pair.sent(Counter.LOSS_REPAIR_BYTES);
            assertThat(sent).isBetween(pair.sent(Counter.BYTES_OUT) / 15, pair.sent(Counter.CONTROL_BYTES_SENT));
            assertThat(pair.received(Counter.LOSS_REPAIR_BYTES)).isBetween(sent * 3 / 4, sent);
            assertThat(pair.far.outbound().counters().get(Counter.LOSS_REPAIR_BYTES))
                    .isZero();
        }
    }

    @Test
    void withRepairOffLossIsLeftAsItIs() {
        try (BoxPair pair = new BoxPair(new Testbed(1, LOSSY), RATE, settings -> settings.withRepair(false))) {
            long before = pair.sent(Counter.LOSS_REPAIR_BYTES);

            assertThat(call(pair).delays().lostShare()).isBetween(0.03, 0.07);
            // The boxes' own few notes are still sent again.
            assertThat(pair.sent(Counter.LOSS_REPAIR_BYTES) - before).isLessThan(160);
        }
    }

    private static Call call(BoxPair pair) {
        Call call = new Call(pair.bed.forward().withDscp(Route.EXPEDITED_FORWARDING), 160, Duration.ofMillis(20));
        pair.run(20);
        call.stop();
        pair.run(1);
        return call;
    }
}
