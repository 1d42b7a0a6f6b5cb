package org.refrain.bench.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Each contender gets a line of its own, and they take turns, so that the machine's moods touch all alike. */
@Command(name = "forwarding", description = "Throughput, ping and frame rate beside a kernel bridge and plain pcap4j.")
public final class Forwarding implements Runnable {
    private static final int PINGS = 400;
    private static final int COLD_BYTES = 50_000_000;
    private static final int DISCARD_PORT = 9;
    private static final int SMALLEST_PAYLOAD_BYTES = 18;

    @Option(names = "--rounds", description = "Turns for each contender.")
    private int rounds = 5;

    @Option(names = "--seconds", description = "Length of one download.")
    private int seconds = 2;

    @Option(names = "--contenders", split = ",", description = "Any of ${COMPLETION-CANDIDATES}; by default all.")
    private List<Contender> contenders = List.of(Contender.values());

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    @Override
    public void run() {
        List<Lab> labs = new ArrayList<>();
        Map<Contender, Results> results = new EnumMap<>(Contender.class);
        Series coldGigabits = new Series();
        try {
            for (Contender contender : contenders) {
                Lab lab = new Lab();
                labs.add(lab);
                results.put(contender, new Results(contender.start(lab, daemonOptions)));
            }
            for (int round = 1; round <= rounds; round++) {
                System.err.println("Round " + round + " of " + rounds);
                for (Results each : results.values()) {
                    measure(each, round);
                }
                coldGigabits.add(coldTextGigabitsPerSecond(round));
            }
        } finally {
            labs.forEach(Lab::close);
        }
        print(results);
        if (contenders.containsAll(
                List.of(Contender.BRIDGE, Contender.BRIDGE_OFFLOADS, Contender.MATCH, Contender.MATCH_OFFLOADS))) {
            printRatios(results, coldGigabits);
        }
    }

    private void measure(Results results, int round) {
        results.pingMillis.add(results.line.client().ping(Line.SERVER, PINGS, Duration.ofMillis(2)));
        results.newGigabits.add(gigabitsPerSecond(results.line, Content.RANDOM.payloads(round)));
        results.repeatedGigabits.add(gigabitsPerSecond(results.line, Content.REPEATED.payloads(round)));
        results.textGigabits.add(gigabitsPerSecond(results.line, Content.TEXT.payloads(round)));
        results.smallFrames.add(smallFramesPerSecond(results.line));
    }

    /** The first download through daemons that have only just met. */
    private double coldTextGigabitsPerSecond(int seed) {
        try (Lab lab = new Lab()) {
            Line line = Line.direct(lab);
            Pair.oneWay(line, daemonOptions.after());
            try (Download download = new Download(line, Line.SERVER, Content.TEXT.payloads(seed), COLD_BYTES)) {
                return COLD_BYTES * 8.0 / download.awaitEnd().toNanos();
            }
        }
    }

    private double gigabitsPerSecond(Line line, Supplier<Payloads> content) {
        try (Download download = Download.endless(line, content)) {
            Await.sleep(Duration.ofSeconds(seconds));
            return download.received() * 8e-9 / seconds;
        } finally {
            settle();
        }
    }

    /** Floods the line for a second with frames of the smallest size, and counts those that arrive meanwhile. */
    private static double smallFramesPerSecond(Line line) {
        InetSocketAddress target = new InetSocketAddress(Line.CLIENT, DISCARD_PORT);
        ByteBuffer payload = ByteBuffer.allocateDirect(SMALLEST_PAYLOAD_BYTES);
        try (DatagramChannel sender = line.server().enter(DatagramChannel::open);
                DatagramChannel sink = line.client().enter(DatagramChannel::open)) {
            sink.bind(target);
            sender.connect(target);
            long before = line.client().receivedFrames("eth");
            long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            while (System.nanoTime() < endNs) {
                sender.write(payload.clear());
            }
            return (double) (line.client().receivedFrames("eth") - before);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            settle();
        }
    }

    /** Lets queued frames drain before the next measurement. */
    private static void settle() {
        Await.sleep(Duration.ofMillis(200));
    }

    private static void print(Map<Contender, Results> results) {
        Markdown.header(
                "Each box is",
                "New random bytes, Gbit/s",
                "Repeated bytes",
                "First-time text",
                "Small frames a second",
                "Ping median, µs",
                "Ping 99%, µs");
        results.forEach((contender, each) -> Markdown.row(
                "%s | %.2f | %.2f | %.2f | %,.0f | %.0f | %.0f",
                contender.title(),
                each.newGigabits.median(),
                each.repeatedGigabits.median(),
                each.textGigabits.median(),
                each.smallFrames.median(),
                each.pingMillis.median() * 1e3,
                each.pingMillis.quantile(0.99) * 1e3));
    }

    private static void printRatios(Map<Contender, Results> results, Series coldGigabits) {
        Results on = Objects.requireNonNull(results.get(Contender.MATCH_OFFLOADS));
        Results off = Objects.requireNonNull(results.get(Contender.MATCH));
        Markdown.header(
                "Traffic", "Hosts' offloads", "Gbit/s", "Of bridges with offloads off", "Of bridges with offloads on");
        printRatio("New random bytes, dictionary full | on", on.newGigabits, results, Results::newGigabits);
        printRatio("Repeated bytes | on", on.repeatedGigabits, results, Results::repeatedGigabits);
        printRatio("First-time text, warm | on", on.textGigabits, results, Results::textGigabits);
        printRatio("First-time text, the first 50 MB after a start | on", coldGigabits, results, Results::textGigabits);
        printRatio("New random bytes | off", off.newGigabits, results, Results::newGigabits);
    }

    private static void printRatio(
            String cells, Series gigabits, Map<Contender, Results> results, Function<Results, Series> sameTraffic) {
        Series off = sameTraffic.apply(Objects.requireNonNull(results.get(Contender.BRIDGE)));
        Series on = sameTraffic.apply(Objects.requireNonNull(results.get(Contender.BRIDGE_OFFLOADS)));
        Markdown.row(
                "%s | %.2f | %.2f | %.2f",
                cells, gigabits.median(), gigabits.median() / off.median(), gigabits.median() / on.median());
    }

    private record Results(
            Line line,
            Series newGigabits,
            Series repeatedGigabits,
            Series textGigabits,
            Series smallFrames,
            Series pingMillis) {
        Results(Line line) {
            this(line, new Series(), new Series(), new Series(), new Series(), new Series());
        }
    }
}
