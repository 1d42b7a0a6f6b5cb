package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.refrain.lab.Download;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.UdpFlow;

/** The check that ends most tests: the link saves what it should. */
final class Savings {
    private static final int BYTES = 500_000;
    private static final double MOST_SHARE = 0.25;
    private static final AtomicLong SEEDS = new AtomicLong(1L << 32);

    private Savings() {}

    /** Downloads new random bytes twice. The repeat must cost less than a quarter of its size. */
    static void assertRepeatShrinks(Line line) {
        assertThat(shareOfRepeatOnWan(line)).isLessThan(MOST_SHARE);
    }

    static void assertRepeatedDatagramsShrink(Line line) {
        byte[] payload = Payloads.random(1, 1400);
        long before = line.wanBytes();
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            for (int i = 0; i < 200; i++) {
                assertThat(flow.carry(payload)).isEqualTo(payload);
            }
        }
        assertThat(line.wanBytes() - before).isLessThan(200 * payload.length / 4);
    }

    static void assertRepeatCrossesWhole(Line line) {
        assertThat(shareOfRepeatOnWan(line)).isGreaterThan(1);
    }

    private static double shareOfRepeatOnWan(Line line) {
        byte[] content = Payloads.random(SEEDS.incrementAndGet(), BYTES);
        Download.wanCost(line, content);
        return Download.wanCost(line, content) / (double) BYTES;
    }
}
