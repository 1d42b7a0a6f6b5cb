package org.refrain.node;

import java.time.Duration;
import java.util.function.UnaryOperator;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.sim.host.Testbed;
import org.refrain.sim.link.LinkShape;

/** Two nodes that have had the time to find each other. */
final class BoxPair implements AutoCloseable {
    final Testbed bed;
    final TestBox near;
    final TestBox far;

    BoxPair(long seed, LinkShape shape, long bitsPerSecond) {
        this(new Testbed(seed, shape), bitsPerSecond, UnaryOperator.identity());
    }

    BoxPair(Testbed bed, long bitsPerSecond, UnaryOperator<NodeSettings> change) {
        this(
                bed,
                change.apply(TestBox.settings(Role.BRIDGE, 1, bitsPerSecond)),
                change.apply(TestBox.settings(Role.BRIDGE, 2, bitsPerSecond)));
    }

    BoxPair(Testbed bed, NodeSettings nearSettings, NodeSettings farSettings) {
        this.bed = bed;
        near = TestBox.install(bed.near(), nearSettings);
        far = TestBox.install(bed.far(), farSettings);
        run(10);
    }

    void run(double seconds) {
        bed.run(Duration.ofNanos((long) (seconds * 1e9)));
    }

    /** Of the near box's outbound direction. */
    long sent(Counter counter) {
        return near.outbound().counters().get(counter);
    }

    /** Of the far box's inbound direction. */
    long received(Counter counter) {
        return far.inbound().counters().get(counter);
    }

    long wanBytes() {
        return bed.near().wanBytes() + bed.far().wanBytes();
    }

    @Override
    public void close() {
        near.node.close();
        far.node.close();
    }
}
