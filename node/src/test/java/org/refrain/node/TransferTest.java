package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counter;
import org.refrain.sim.host.Transfer;
import org.refrain.sim.link.LinkShape;

class TransferTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.05})
    void lossIsHiddenFromTcp(double loss) {
        try (BoxPair pair = new BoxPair(1, LinkShape.of(20, 40).withLoss(loss), 19_800_000)) {
            Transfer download = Transfer.endless(pair.bed.forward());
            pair.run(10);

            assertThat(pair.sent(Counter.PROTOCOL)).isEqualTo(2);
            assertThat(pair.sent(Counter.SEGMENTS_LOST)).isZero();
            assertThat(download.retransmissions()).isLessThanOrEqualTo(pair.sent(Counter.DROP_PACING));
            assertThat(download.megabitsPerSecond()).isGreaterThan(12);
        }
    }
}
