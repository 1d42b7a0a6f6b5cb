package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.stats.Counter;
import org.refrain.sim.link.LinkShape;

class AllocationTest {
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void theSteadyStateAllocatesNothingForEachFrame(Scheme scheme) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Network network = new Network(1, LinkShape.unlimited(Duration.ZERO))) {
            for (Box box : List.of(network.near, network.far)) {
                box.encoding = Encoding.defaultFor(scheme);
                box.key = new SharedKey(new byte[SharedKey.BYTES]);
                box.background = training -> {};
            }
            network.start();
            network.forwardGate = frame -> {
                network.far.node().onWanFrame(frame, network.nowNs());
                return false;
            };
            Traffic traffic = new Traffic(new SplittableRandom(3), false);
            network.near.node().reset(network.nowNs());
            network.run(Moment.SECOND / 2);
            long allocated = 0;
            for (int round = 0; round < 2; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < 10_000; i++) {
                    network.offer(network.near, traffic.next());
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }

            assertThat(network.receiver().counters().get(Counter.FRAMES_ENCODED))
                    .isPositive();
            // The smallest object has 16 bytes.
            assertThat(allocated / 10_000).isLessThan(4);
        }
    }
}
