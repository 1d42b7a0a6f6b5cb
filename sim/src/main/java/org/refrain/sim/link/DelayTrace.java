package org.refrain.sim.link;

import java.nio.file.Path;
import java.util.Arrays;

/** A recorded one-way delay, in milliseconds, with a line for every 10 ms. It is replayed in a loop. */
public final class DelayTrace {
    private static final long MILLISECOND = 1_000_000;

    final Timeline delayNs;

    private DelayTrace(Timeline delayNs) {
        this.delayNs = delayNs;
    }

    public static DelayTrace of(long... delaysMs) {
        if (Arrays.stream(delaysMs).min().orElse(-1) < 0) {
            throw new IllegalArgumentException("a delay trace needs at least one delay, and none below 0");
        }
        long[] delaysNs = Arrays.stream(delaysMs).map(ms -> ms * MILLISECOND).toArray();
        return new DelayTrace(Timeline.looping(delaysNs, 10 * MILLISECOND));
    }

    /** Reads a file, which may be gzipped. {@link Traces#find} gives the path for a name. */
    public static DelayTrace read(Path file) {
        return of(Traces.numbers(file));
    }
}
