package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Download;
import org.refrain.lab.Line;
import org.refrain.sim.link.CapacityTrace;
import org.refrain.sim.link.DelayTrace;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.Traces;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Goodput and delay on recorded links behind a deep buffer, where a box has to follow the rate. */
@Command(name = "traces", description = "A download and a ping on recorded links, beside a plain link.")
public final class TracedLinks implements Runnable {
    private static final int ROUND_TRIP_MILLIS = 40;
    private static final Duration BUFFER = Duration.ofMillis(1500);
    private static final Duration PING_INTERVAL = Duration.ofMillis(50);
    private static final Duration PING_RUN = Duration.ofSeconds(20);

    @Option(
            names = "--trace",
            required = true,
            paramLabel = "FILE",
            description = "A capacity trace in Mahimahi's format: a path, or a name in REFRAIN_TRACES. Repeatable.")
    private List<String> traces = List.of();

    @Option(names = "--delay", paramLabel = "FILE", description = "A trace of the one-way delay, in place of 20 ms.")
    private @Nullable String delayTrace;

    @Option(names = "--seconds", description = "The length of each download, in steps of 20.")
    private int seconds = 60;

    @Mixin
    private DaemonOptions options = new DaemonOptions();

    private record Outcome(double megabits, double medianRiseMillis, double highRiseMillis) {}

    @Override
    public void run() {
        Markdown.header("Trace", "Plain, Mbit/s", "Refrain / plain", "Ping's rise, median: plain, Refrain", "95%");
        for (String trace : traces) {
            LinkShape forward = withDelay(LinkShape.replaying(CapacityTrace.read(Traces.find(trace)), ROUND_TRIP_MILLIS)
                    .withQueue(BUFFER));
            LinkShape reverse = withDelay(LinkShape.of(100, ROUND_TRIP_MILLIS));
            SideBySide<Outcome> both = SideBySide.measure(options, route -> download(route, forward, reverse));
            Outcome plain = both.plain();
            Outcome refrain = both.refrain();
            Markdown.row(
                    "%s | %.2f | %.2f | %.0f, %.0f | %.0f, %.0f",
                    Traces.find(trace).getFileName(),
                    plain.megabits,
                    refrain.megabits / plain.megabits,
                    plain.medianRiseMillis,
                    refrain.medianRiseMillis,
                    plain.highRiseMillis,
                    refrain.highRiseMillis);
        }
    }

    private LinkShape withDelay(LinkShape shape) {
        return delayTrace == null ? shape : shape.withDelay(DelayTrace.read(Traces.find(delayTrace)));
    }

    private Outcome download(Route route, LinkShape forward, LinkShape reverse) {
        route.link().reshape(forward, reverse, 0);
        Series millis = new Series();
        long startNs = System.nanoTime();
        try (Download download = Download.endless(route.line(), Content.RANDOM.payloads(0))) {
            for (long done = 0; done < seconds; done += PING_RUN.toSeconds()) {
                millis.add(route.line()
                        .client()
                        .ping(Line.SERVER, (int) PING_RUN.dividedBy(PING_INTERVAL), PING_INTERVAL));
            }
            double idleMillis = forward.roundTrip().toNanos() / 1e6;
            return new Outcome(
                    download.received() * 8e3 / (System.nanoTime() - startNs),
                    millis.median() - idleMillis,
                    millis.quantile(0.95) - idleMillis);
        }
    }
}
