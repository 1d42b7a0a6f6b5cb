package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What bulk transfers do to the delay of everything else on a 20 Mbit/s link with a round trip of 40 ms. */
@Command(name = "latency", description = "Ping beside four bulk flows, with and without --wan-rate.")
public final class LoadedPing implements Runnable {
    private static final int FLOWS = 4;
    private static final Duration PING_INTERVAL = Duration.ofMillis(20);

    @Option(names = "--wan-rate", description = "The rate given to the daemons.")
    private String wanRate = "19.5mbit";

    @Option(names = "--pings", description = "Pings under load, 50 a second.")
    private int pings = 300;

    @Override
    public void run() {
        Markdown.header(
                "Each box is", "TCP", "Content", "Idle ping, ms", "Rise, median", "Rise, 99%", "Goodput, Mbit/s");
        for (String congestionControl : List.of("cubic", "bbr")) {
            measure("kernel bridge", congestionControl, Line::bridgePlainly, Content.RANDOM);
            measure("Refrain", congestionControl, line -> Pair.oneWay(line), Content.RANDOM);
            measure(
                    "Refrain, `--wan-rate " + wanRate + "`",
                    congestionControl,
                    line -> Pair.oneWay(line, "--wan-rate", wanRate),
                    Content.RANDOM,
                    Content.TEXT);
        }
    }

    private void measure(String title, String congestionControl, Consumer<Line> boxes, Content... contents) {
        try (Lab lab = new Lab()) {
            Route route = Route.in(lab);
            route.use(congestionControl);
            boxes.accept(route.line());
            route.link().reshape(LinkShape.of(20, 40), 0);
            for (Content content : contents) {
                List<Download> flows = IntStream.range(0, FLOWS)
                        .mapToObj(flow -> Download.endless(route.line(), content.payloads(flow)))
                        .toList();
                // Slow start ends, and the daemons compile the code that this content needs.
                Await.sleep(Duration.ofSeconds(content == Content.TEXT ? 10 : 3));
                long startNs = System.nanoTime();
                long before = received(flows);
                Series loaded = ping(route.line(), pings);
                double megabits = (received(flows) - before) * 8e3 / (System.nanoTime() - startNs);
                flows.forEach(Download::close);
                // Taken afterwards, because code not yet compiled would slow the idle ping and hide part of the rise.
                Await.sleep(Duration.ofMillis(500));
                double idle = ping(route.line(), 50).median();
                Markdown.row(
                        "%s | %s | %s | %.1f | %.1f | %.1f | %.1f",
                        title,
                        congestionControl.toUpperCase(Locale.ROOT),
                        content,
                        idle,
                        loaded.median() - idle,
                        loaded.quantile(0.99) - idle,
                        megabits);
            }
        }
    }

    private static long received(List<Download> flows) {
        return flows.stream().mapToLong(Download::received).sum();
    }

    private static Series ping(Line line, int count) {
        Series millis = new Series();
        millis.add(line.client().ping(Line.SERVER, count, PING_INTERVAL));
        return millis;
    }
}
