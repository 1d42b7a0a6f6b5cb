package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.refrain.cli.Lease;
import org.refrain.lab.Download;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;

/** The check that ends most tests: the link saves what it should. */
final class Savings {
    private static final int BYTES = 500_000;
    private static final double MOST_SHARE = 0.25;
    private static final AtomicLong SEEDS = new AtomicLong(1L << 32);

    private Savings() {}

    /** Downloads new random bytes twice. The repeat must cost less than a quarter of its size. */
    static void assertRepeatShrinks(Line line) {
        assertThat(shareOfRepeatOnWan(line, () -> Lease.awaitRenewal(line))).isLessThan(MOST_SHARE);
    }

    static void assertRepeatCrossesWhole(Line line) {
        assertThat(shareOfRepeatOnWan(line, () -> {})).isGreaterThan(1);
    }

    private static double shareOfRepeatOnWan(Line line, Runnable beforeRepeat) {
        byte[] content = Payloads.random(SEEDS.incrementAndGet(), BYTES);
        Download.wanCost(line, content);
        beforeRepeat.run();
        return Download.wanCost(line, content) / (double) BYTES;
    }
}
