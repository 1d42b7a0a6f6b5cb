package org.refrain.bench.sim;

import java.util.List;
import java.util.Locale;
import org.refrain.bench.Markdown;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs many {@link Scenario}s, and shows that the faults really bit. */
@Command(name = "simulate", description = "Drives the protocol through seeded faults, and stops at a broken promise.")
public final class Simulation implements Runnable {
    /** Counters that stay at zero unless the faults reach the code that meets them. */
    static final List<Counter> EVIDENCE = List.of(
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

    @Option(names = "--first", description = "The first seed.")
    private long first;

    @Option(names = "--seeds", description = "How many seeds to run.")
    private int seeds = 10_000;

    @Override
    public void run() {
        Counters totals = runSeeds(first, seeds);
        System.out.printf(
                Locale.ROOT, "%,d seeds, %,d frames, no wrong frame%n", seeds, (long) seeds * Scenario.framesPerSeed());
        Markdown.header("At the far box", "Count");
        EVIDENCE.forEach(counter -> Markdown.row("%s | %,d", Units.label(counter), totals.get(counter)));
    }

    static Counters runSeeds(long first, int seeds) {
        Counters totals = new Counters();
        for (long seed = first; seed < first + seeds; seed++) {
            Counters counters = Scenario.run(seed);
            EVIDENCE.forEach(counter -> totals.add(counter, counters.get(counter)));
        }
        return totals;
    }
}
