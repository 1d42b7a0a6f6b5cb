package org.refrain.bench.live;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Supplier;
import org.refrain.bench.Markdown;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fills both dictionaries twice over, proving on the way that the oldest entries of a nearly full one still hit. */
@Command(name = "footprint", description = "Resident memory with full dictionaries, and CPU use when idle.")
public final class Footprint implements Runnable {
    private static final long REPEAT_BYTES = 20_000_000;
    private static final Duration IDLE = Duration.ofSeconds(20);
    private static final double MEGABYTE = 1 << 20;

    @Option(names = "--dictionary", description = "Size of each dictionary. The machine must hold 2.5 times as much.")
    private String dictionary = "200M";

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    @Override
    public void run() {
        try (Lab lab = new Lab()) {
            Line line = Line.direct(lab);
            Pair pair = Pair.oneWay(line, daemonOptions.after("--dictionary", dictionary));
            long capacity = pair.a().outbound().get(Counter.DICTIONARY_CAPACITY_BYTES);
            download(line, Content.RANDOM.payloads(1), capacity * 3 / 4);
            long before = line.wanBytes();
            download(line, Content.RANDOM.payloads(1), REPEAT_BYTES);
            double saved = 1 - (line.wanBytes() - before) / (double) REPEAT_BYTES;
            download(line, Content.RANDOM.payloads(2), capacity / 2);
            download(line, Content.TEXT.payloads(3), 300_000_000);
            print(pair, capacity);
            System.out.printf(
                    Locale.ROOT, "%nRepeating the oldest bytes at three quarters full saved %.1f%%.%n", 100 * saved);
        }
    }

    private static void download(Line line, Supplier<Payloads> content, long length) {
        try (Download download = new Download(line, Line.SERVER, content, length)) {
            download.awaitEnd();
        }
    }

    private void print(Pair pair, long capacity) {
        // The compilers finish their queues first.
        Await.sleep(Duration.ofSeconds(5));
        Duration compressorBefore = pair.a().program().cpuTime();
        Duration decompressorBefore = pair.b().program().cpuTime();
        Await.sleep(IDLE);
        Markdown.header(
                "Daemon", "Dictionary", "Peak resident, MiB", "1.25 × dictionary + 200, MiB", "Idle, % of a core");
        printRow("compressor", pair.a().program(), capacity, compressorBefore);
        printRow("decompressor", pair.b().program(), capacity, decompressorBefore);
    }

    private void printRow(String role, Program program, long capacity, Duration cpuBefore) {
        Markdown.row(
                "%s | %s | %,.0f | %,.0f | %.2f",
                role,
                dictionary,
                program.peakResidentBytes() / MEGABYTE,
                1.25 * capacity / MEGABYTE + 200,
                100.0 * program.cpuTime().minus(cpuBefore).toNanos() / IDLE.toNanos());
    }
}
