package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.wan.WanMeter;

class NodeTest {
    @Test
    void newRateAppliesToWhatWaits() {
        WanMeter wan = new WanMeter(frame -> {});
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(1 << 20);
        Surroundings around =
                new Surroundings(frame -> {}, wan, dictionary, dictionary, new SplittableRandom(1), Runnable::run);
        try (Node node = new Node(TestBox.settings(Role.COMPRESSOR, 1, 0), around)) {
            node.onTick(0);
            Frame frame = new Frame(976).setLength(976);
            IntStream.range(0, 10).forEach(i -> node.onLanFrame(frame, 0));
            node.onTick(0);
            assertThat(wan.outbound().get(Counter.FRAMES_OUT)).isEqualTo(10);

            node.setRate(80_000);
            IntStream.range(0, 10).forEach(i -> node.onLanFrame(frame, 0));
            assertThat(node.onTick(0)).isEqualTo(100 * Moment.MILLISECOND);
            node.setRate(8_000_000);
            assertThat(node.onTick(0)).isEqualTo(Moment.MILLISECOND);
            assertThat(wan.outbound().get(Counter.FRAMES_OUT)).isEqualTo(11);

            node.setRate(0);
            node.onTick(0);
            assertThat(wan.outbound().get(Counter.FRAMES_OUT)).isEqualTo(20);
        }
    }
}
