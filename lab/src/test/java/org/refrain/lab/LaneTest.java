package org.refrain.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.sim.link.Fate;
import org.refrain.sim.link.LinkShape;

class LaneTest {
    private static final long MS = 1_000_000;

    private final List<byte[]> arrived = new ArrayList<>();
    private final Lane lane = new Lane(arrived::add, 0);

    @Test
    void theCompetitorFillsTheSameQueueAndIsNotCountedAsTheBox() {
        lane.reshape(LinkShape.of(8, 40), 1, 0);
        for (int i = 0; i < 50; i++) {
            lane.accept(new byte[1000], 0);
            lane.acceptFromCompetitor(new byte[1000], 0);
        }
        lane.deliverDue(Long.MAX_VALUE);

        assertThat(arrived).hasSize(41);
        assertThat(lane.frames(Fate.QUEUE_FULL)).isEqualTo(59);
        assertThat(lane.lostUnicastFrames()).isEqualTo(29);
        assertThat(lane.offeredBytes()).isEqualTo(50_000);
    }

    @Test
    void aFrameTimedJustBeforeANewShapeMeetsItsStart() {
        lane.reshape(LinkShape.of(8, 40).withRateFrom(Duration.ofSeconds(1), 1), 1, 5 * MS);
        lane.accept(new byte[1000], 4 * MS);

        lane.deliverDue(26 * MS - 1);
        assertThat(arrived).isEmpty();
        lane.deliverDue(26 * MS);
        assertThat(arrived).hasSize(1);
    }
}
