package org.refrain.bench.analyzer;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.analyzer.traffic.CaptureSeries;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.ReplayPort;
import org.refrain.analyzer.traffic.SideGuess;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.analyzer.trial.Trial;
import org.refrain.bench.Series;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.lab.Checkout;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "reading",
        description = "The capture reader's speed beside the packet scheme's, and the time to analyze a small file.")
public final class ReadingBench implements Callable<Integer> {
    private static final int WARM_UP_ROUNDS = 3;
    private static final int SMALL_FILE_BYTES = 100_000;

    @Option(names = "--capture", description = "A plain capture of up to a few hundred megabytes.")
    private Path capture = Path.of(System.getProperty("refrain.workloads", "."), "web.pcap");

    @Option(names = "--rounds", description = "Interleaved rounds; the medians are printed.")
    private int rounds = 9;

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Crossing> traffic = load();
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            read();
            runPacketScheme(traffic);
        }
        Series reading = new Series();
        Series packet = new Series();
        for (int round = 0; round < rounds; round++) {
            reading.add(read());
            packet.add(runPacketScheme(traffic));
        }
        System.out.printf(
                "reading %.1f Gbit/s, the packet scheme %.2f Gbit/s: %.1f times as fast%n",
                reading.median(), packet.median(), reading.median() / packet.median());
        System.out.printf("refrain analyze on the first 100 kB, all schemes: %.2f s%n", timeSmallFile());
        return 0;
    }

    private List<Crossing> load() {
        List<Crossing> traffic = new ArrayList<>();
        try (CaptureSeries series = new CaptureSeries(List.of(capture))) {
            ReplayPort port = new ReplayPort(series, Conditions.PERFECT.mtu());
            for (List<Crossing> batch = port.nextBatch(); !batch.isEmpty(); batch = port.nextBatch()) {
                traffic.addAll(batch);
            }
        }
        return traffic;
    }

    private double read() {
        long startNs = cpuNs();
        long bytes = 0;
        try (CaptureReader reader = CaptureReader.open(capture)) {
            while (reader.next()) {
                bytes += reader.packet().frame().length();
            }
        }
        return 8.0 * bytes / (cpuNs() - startNs);
    }

    /** As an analysis runs it: each frame is encoded, decoded and compared. */
    private static double runPacketScheme(List<Crossing> traffic) {
        Sides sides = SideGuess.from(traffic);
        long bytes = traffic.stream().mapToLong(Crossing::length).sum();
        try (Trial trial = new Trial(
                Encoding.defaultFor(Scheme.PACKET), 200 << 20, Conditions.PERFECT, sides, Trial.Observer.NONE)) {
            long startNs = cpuNs();
            trial.run(traffic);
            return 8.0 * bytes / (cpuNs() - startNs);
        }
    }

    /** The processor time of this thread, which other load on the machine changes little. */
    private static long cpuNs() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private double timeSmallFile() throws IOException, InterruptedException {
        Path small = Files.createTempFile("small", ".pcap");
        try (InputStream in = Files.newInputStream(capture)) {
            Files.write(small, in.readNBytes(SMALL_FILE_BYTES));
            ProcessBuilder analyze = new ProcessBuilder(
                            Checkout.root().resolve("scripts/refrain").toString(), "analyze", small.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD);
            Series seconds = new Series();
            for (int round = 0; round < rounds; round++) {
                long startNs = System.nanoTime();
                if (analyze.start().waitFor() != 0) {
                    throw new IllegalStateException(analyze.command() + " failed");
                }
                seconds.add((System.nanoTime() - startNs) / 1e9);
            }
            return seconds.median();
        } finally {
            Files.delete(small);
        }
    }
}
