package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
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

/** A G.711 call beside many downloads, on a 2 Mbit/s link with a round trip of 40 ms. */
@Command(
        name = "call",
        description = "A call marked EF beside 40 downloads, with --wan-rate 2mbit and without Refrain.")
public final class MarkedCall implements Callable<Integer> {
    private static final int DOWNLOADS = 40;

    @Option(names = "--runs", description = "Calls over each link, in turns.")
    private int runs = 3;

    @Option(names = "--packets", description = "Packets in a call, 50 a second.")
    private int packets = 1000;

    @Override
    public Integer call() {
        Markdown.header("Each box is", "Call lost", "One-way delay, ms: median, 99%", "Downloads, Mbit/s");
        for (int run = 0; run < runs; run++) {
            measure("kernel bridge", Line::bridgePlainly);
            measure("Refrain, `--wan-rate 2mbit`", line -> Pair.oneWay(line, "--wan-rate", "2mbit"));
        }
        return 0;
    }

    private void measure(String title, Consumer<Line> boxes) {
        try (Lab lab = new Lab()) {
            Route route = Route.in(lab);
            route.use("cubic");
            boxes.accept(route.line());
            route.link().reshape(LinkShape.of(2, 40), 0);
            List<Download> downloads = IntStream.range(0, DOWNLOADS)
                    .mapToObj(seed -> CompletableFuture.supplyAsync(
                            () -> Download.endless(route.line(), Content.RANDOM.payloads(seed)),
                            work -> new Thread(work).start()))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
            Await.sleep(Duration.ofSeconds(3));
            long startNs = System.nanoTime();
            long before = downloads.stream().mapToLong(Download::received).sum();
            Series delaysMs = new Series();
            double[] arrived = Conversation.hold(route.line(), packets);
            delaysMs.add(arrived);
            long bytes = downloads.stream().mapToLong(Download::received).sum() - before;
            Markdown.row(
                    "%s | %.1f%% | %.0f, %.0f | %.2f",
                    title,
                    100.0 * (packets - arrived.length) / packets,
                    delaysMs.median(),
                    delaysMs.quantile(0.99),
                    bytes * 8e3 / (System.nanoTime() - startNs));
            downloads.forEach(Download::close);
        }
    }
}
