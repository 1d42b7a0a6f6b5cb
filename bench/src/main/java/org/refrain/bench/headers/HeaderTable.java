package org.refrain.bench.headers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.bench.Markdown;
import org.refrain.bench.headers.BundledLink.Totals;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.header.Records;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The size of header records on captures, and the codec's speed on a download. */
@Command(name = "headers", description = "What header compression alone saves on captures, and its speed.")
public final class HeaderTable implements Runnable {
    @Parameters(paramLabel = "CAPTURE", description = "Captures to measure after the recorded workloads.")
    private List<Path> captures = List.of();

    @Option(names = "--no-speed", description = "Measure savings alone.")
    private boolean noSpeed;

    @Override
    public void run() {
        Markdown.header(
                "Capture", "Header, bytes", "Record, idle link", "Record, full link", "Headers removed", "Saved");
        Stream<Path> recorded = Stream.of("repeat", "sql-both", "tls-both", "browse-both", "call-both")
                .map(HeaderTable::recording);
        Stream.concat(recorded, captures.stream()).forEach(HeaderTable::printRow);
        if (!noSpeed) {
            HeaderSpeed.print(read(recording("repeat")));
        }
    }

    private static Path recording(String name) {
        return Path.of(System.getProperty("refrain.workloads"), name + ".pcap");
    }

    private static void printRow(Path capture) {
        Collection<List<byte[]>> directions = directions(read(capture));
        Totals idle = sum(directions, BundledLink::whenIdle);
        Totals full = sum(directions, BundledLink::whenFull);
        double frames = full.frames();
        Markdown.row(
                "%s | %.1f | %.2f | %.2f | %.1f%% | %.1f%%",
                capture.getFileName(),
                full.headerBytes() / frames,
                idle.recordBytes() / frames,
                full.recordBytes() / frames,
                100 - 100.0 * full.recordBytes() / full.headerBytes(),
                100 - 100.0 * full.wireBytes() / full.frameBytes());
    }

    private static Totals sum(Collection<List<byte[]>> directions, Function<List<byte[]>, Totals> link) {
        return directions.stream().map(link).reduce(Totals.NONE, Totals::plus);
    }

    /** The first frame's sender is on one side of the link, and everyone else on the other. */
    private static Collection<List<byte[]>> directions(List<byte[]> frames) {
        int from = Ethernet.ADDRESSES_BYTES / 2;
        int to = Ethernet.ADDRESSES_BYTES;
        return frames.stream()
                .collect(Collectors.partitioningBy(frame -> Arrays.equals(frame, from, to, frames.get(0), from, to)))
                .values();
    }

    private static List<byte[]> read(Path capture) {
        List<byte[]> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            while (reader.next()) {
                if (reader.packet().hasFrame() && reader.packet().frame().length() <= Records.MAX_FRAME_BYTES) {
                    frames.add(reader.packet().frame().toByteArray());
                }
            }
        }
        return frames;
    }
}
