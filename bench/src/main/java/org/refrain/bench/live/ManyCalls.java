package org.refrain.bench.live;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** More calls than a 0.5 Mbit/s line with a round trip of 40 ms has room for, unless their headers shrink. */
@Command(name = "calls", description = "Thirty RTP calls over 0.5 Mbit/s, with Refrain and without.")
public final class ManyCalls implements Callable<Integer> {
    @Option(names = "--calls", description = "Calls at once.")
    private int calls = 30;

    @Option(names = "--seconds", description = "Their length.")
    private int seconds = 20;

    @Mixin
    private DaemonOptions options = new DaemonOptions();

    @Override
    public Integer call() throws IOException {
        Markdown.header("Each box is", "Lost", "One-way delay, ms: median, 99%");
        measure("kernel bridge", Line::bridgePlainly);
        measure("Refrain", line -> Pair.bothWays(line, options.after("--wan-rate", "490kbit")));
        return 0;
    }

    private void measure(String title, Consumer<Line> boxes) throws IOException {
        try (Lab lab = new Lab()) {
            Route route = Route.in(lab);
            route.link().reshape(LinkShape.of(0.5, 40), 0);
            boxes.accept(route.line());
            route.line().awaitPing();
            try (RtpCalls talking = new RtpCalls(route.line(), calls)) {
                report(title + ", just started", talking.talk(seconds));
                report(title, talking.talk(seconds));
            }
        }
    }

    private void report(String title, Series delaysMs) {
        double sent = (double) calls * seconds * RtpCalls.PACKETS_PER_SECOND;
        Markdown.row(
                "%s | %.2f%% | %.0f, %.0f",
                title, 100 * (1 - delaysMs.count() / sent), delaysMs.median(), delaysMs.quantile(0.99));
    }
}
