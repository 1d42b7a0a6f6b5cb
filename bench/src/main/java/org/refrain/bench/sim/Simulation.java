package org.refrain.bench.sim;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.refrain.bench.Markdown;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.node.NodeSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs many {@link Scenario}s, and shows that the faults really bit. */
@Command(name = "simulate", description = "Drives the protocol through seeded faults, and stops at a broken promise.")
public final class Simulation implements Runnable {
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

    @Override
    public void run() {
        Counters totals = runSeeds(first, seeds, protocol);
        System.out.printf(
                Locale.ROOT, "%,d seeds, %,d frames, no wrong frame%n", seeds, (long) seeds * Scenario.framesPerSeed());
        Markdown.header("At the far box", "Count");
        evidence(protocol).forEach(counter -> Markdown.row("%s | %,d", Units.label(counter), totals.get(counter)));
    }

    static List<Counter> evidence(int protocol) {
        return protocol == 1
                ? EVIDENCE
                : Stream.concat(EVIDENCE.stream(), LINK_EVIDENCE.stream()).toList();
    }

    static Counters runSeeds(long first, int seeds, int protocol) {
        Counters totals = new Counters();
        for (long seed = first; seed < first + seeds; seed++) {
            Counters counters = Scenario.run(seed, protocol);
            evidence(protocol).forEach(counter -> totals.add(counter, counters.get(counter)));
        }
        return totals;
    }
}
