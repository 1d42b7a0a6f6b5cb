package org.refrain.bench.live;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A G.711 call beside many downloads, on a 2 Mbit/s link with a round trip of 40 ms. */
@Command(
        name = "call",
        description = "A call marked EF beside 40 downloads, with --wan-rate 2mbit and without Refrain.")
public final class MarkedCall implements Callable<Integer> {
    private static final int DOWNLOADS = 40;
    private static final int EF = 46;
    private static final int PACKET_BYTES = 172;
    private static final long PACKET_INTERVAL_NS = 20_000_000;
    /** Long enough for the last packet to arrive, and longer than any phone would wait for it. */
    private static final long LINGER_NS = 1_000_000_000;

    @Option(names = "--runs", description = "Calls over each link, in turns.")
    private int runs = 3;

    @Option(names = "--packets", description = "Packets in a call, 50 a second.")
    private int packets = 1000;

    @Override
    public Integer call() throws IOException {
        Markdown.header("Each box is", "Call lost", "One-way delay, ms: median, 99%", "Downloads, Mbit/s");
        for (int run = 0; run < runs; run++) {
            measure("kernel bridge", Line::bridgePlainly);
            measure("Refrain, `--wan-rate 2mbit`", line -> Pair.oneWay(line, "--wan-rate", "2mbit"));
        }
        return 0;
    }

    private void measure(String title, Consumer<Line> boxes) throws IOException {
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
            int arrived = talk(route.line(), delaysMs);
            long bytes = downloads.stream().mapToLong(Download::received).sum() - before;
            Markdown.row(
                    "%s | %.1f%% | %.0f, %.0f | %.2f",
                    title,
                    100.0 * (packets - arrived) / packets,
                    delaysMs.median(),
                    delaysMs.quantile(0.99),
                    bytes * 8e3 / (System.nanoTime() - startNs));
            downloads.forEach(Download::close);
        }
    }

    /** Returns how many packets arrived. Each carries the time at which it was sent. */
    private int talk(Line line, Series delaysMs) throws IOException {
        try (DatagramChannel speaker = line.server().udpChannel();
                DatagramChannel listener = line.client().udpChannel()) {
            listener.bind(new InetSocketAddress(Line.CLIENT, 0)).configureBlocking(false);
            speaker.setOption(StandardSocketOptions.IP_TOS, EF << 2).connect(listener.getLocalAddress());
            ByteBuffer heard = ByteBuffer.allocate(PACKET_BYTES);
            int sent = 0;
            int arrived = 0;
            long startNs = System.nanoTime();
            while (System.nanoTime() - startNs < packets * PACKET_INTERVAL_NS + LINGER_NS) {
                if (sent < packets && System.nanoTime() - startNs >= sent * PACKET_INTERVAL_NS) {
                    speaker.write(ByteBuffer.wrap(Payloads.random(sent++, PACKET_BYTES))
                            .putLong(0, System.nanoTime()));
                }
                for (; listener.receive(heard.clear()) != null; arrived++) {
                    delaysMs.add((System.nanoTime() - heard.getLong(0)) / 1e6);
                }
                LockSupport.parkNanos(500_000);
            }
            return arrived;
        }
    }
}
