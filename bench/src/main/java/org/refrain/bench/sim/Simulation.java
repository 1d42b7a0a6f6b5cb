package org.refrain.bench.sim;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.refrain.bench.Markdown;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.node.NodeSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs many {@link Scenario}s, and shows that the faults really bit. */
@Command(name = "simulate", description = "Drives the protocol through seeded faults, and prints each broken promise.")
public final class Simulation implements Callable<Integer> {
    private static final int SEEDS_PER_REPORT = 1000;

    /** Counters that stay at zero unless the faults reach the code that meets them. */
    private static final List<Counter> EVIDENCE = List.of(
            Counter.FRAMES_ENCODED,
            Counter.FRAMES_HELD,
            Counter.REJECTS,
            Counter.REPAIRS,
            Counter.CHECK_FAILURES,
            Counter.COLLISIONS,
            Counter.EVICTIONS,
            Counter.RESETS,
            Counter.MODELS,
            Counter.DROP_MALFORMED,
            Counter.DROP_UNAUTHENTIC,
            Counter.DROP_STALE,
            Counter.DROP_UNRECOVERED);

    /** The same, for the faults that only protocol 2 meets. */
    private static final List<Counter> LINK_EVIDENCE = List.of(
            Counter.SAVED_HEADER_BYTES,
            Counter.DATAGRAMS_LOST,
            Counter.LOSS_REPAIR_BYTES,
            Counter.SEGMENTS_LOST,
            Counter.DROP_LATE);

    @Option(names = "--protocol", description = "1 or 2.")
    private int protocol = NodeSettings.LATEST_PROTOCOL;

    @Option(names = "--first", description = "The first seed.")
    private long first;

    @Option(names = "--seeds", description = "How many seeds to run.")
    private int seeds = 10_000;

    private final Counters totals = new Counters();
    private int broken;
    private int kept;
    private long frames;

    @Override
    public Integer call() {
        // One process for all cores, since compiling the code takes as long as hundreds of stories.
        AtomicLong next = new AtomicLong(first);
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(core -> {
                    for (long seed = next.getAndIncrement(); seed < first + seeds; seed = next.getAndIncrement()) {
                        tell(seed);
                    }
                });
        System.out.println(summary());
        Markdown.header("At the far box", "Count");
        evidence(protocol).forEach(counter -> Markdown.row("%s | %,d", Units.label(counter), totals.get(counter)));
        return broken == 0 ? 0 : 1;
    }

    static List<Counter> evidence(int protocol) {
        return protocol == 1
                ? EVIDENCE
                : Stream.concat(EVIDENCE.stream(), LINK_EVIDENCE.stream()).toList();
    }

    private void tell(long seed) {
        try {
            onKept(Scenario.run(seed, protocol));
        } catch (AssertionError e) {
            onBroken(e);
        }
    }

    private synchronized void onKept(Scenario.Outcome outcome) {
        evidence(protocol).forEach(counter -> totals.add(counter, outcome.far().get(counter)));
        frames += outcome.frames();
        if (++kept % SEEDS_PER_REPORT == 0) {
            System.err.println(summary());
        }
    }

    private synchronized void onBroken(AssertionError failure) {
        broken++;
        System.out.println(failure.getMessage());
    }

    private synchronized String summary() {
        return String.format(
                Locale.ROOT, "%,d stories of %,d frames kept every promise; %,d did not", kept, frames, broken);
    }
}
