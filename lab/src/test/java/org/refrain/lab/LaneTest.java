package org.refrain.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LaneTest {
    private static final long MS = 1_000_000;

    private final List<byte[]> arrived = new ArrayList<>();
    private final Lane lane = new Lane(arrived::add);

    @Test
    void frameArrivesAfterItsTimeOnTheLinkAndHalfTheRoundTrip() {
        lane.reshape(LinkShape.of(8, 40), new SplittableRandom(1));
        lane.accept(new byte[1000], 0);
        lane.deliverDue(21 * MS - 1);
        assertThat(arrived).isEmpty();
        lane.deliverDue(21 * MS);
        assertThat(arrived).hasSize(1);
    }

    @Test
    void queueHoldsOneRoundTripBehindTheFrameBeingSent() {
        lane.reshape(LinkShape.of(8, 40), new SplittableRandom(1));
        for (int i = 0; i < 100; i++) {
            lane.accept(new byte[1000], 0);
        }
        lane.deliverDue(Long.MAX_VALUE);
        assertThat(arrived).hasSize(41);
        assertThat(lane.lostUnicastFrames()).isEqualTo(59);
    }

    @Test
    void shortFramesArePadded() {
        lane.accept(new byte[42], 0);
        lane.deliverDue(Long.MAX_VALUE);
        assertThat(arrived).containsExactly(new byte[60]);
    }

    @Test
    void multicastFramesDoNotChangeWhichOthersAreLost() {
        List<Integer> alone = survivors(false);
        assertThat(alone).hasSizeBetween(9400, 9600).isEqualTo(survivors(true));
    }

    private static List<Integer> survivors(boolean withMulticast) {
        List<ByteBuffer> frames = new ArrayList<>();
        Lane lossy = new Lane(frame -> frames.add(ByteBuffer.wrap(frame)));
        lossy.reshape(LinkShape.IDEAL.withLoss(0.05), new SplittableRandom(1));
        for (int i = 0; i < 10_000; i++) {
            lossy.accept(ByteBuffer.allocate(60).putInt(20, i).array(), i * MS);
            if (withMulticast) {
                lossy.accept(new byte[] {1}, i * MS);
            }
        }
        lossy.deliverDue(Long.MAX_VALUE);
        return frames.stream()
                .filter(frame -> frame.get(0) == 0)
                .map(frame -> frame.getInt(20))
                .toList();
    }
}
