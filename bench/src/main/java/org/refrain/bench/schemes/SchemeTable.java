package org.refrain.bench.schemes;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.analyzer.link.BoxSetup;
import org.refrain.bench.Markdown;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Search;
import org.refrain.common.settings.Units;
import org.refrain.node.NodeSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Savings and speed of every scheme and sampler on the six workloads. */
@Command(name = "schemes", description = "Savings and speed of every scheme and sampler on the recorded workloads.")
public final class SchemeTable implements Runnable {
    private static final long DICTIONARY_BYTES = 200L << 20;
    private static final int BATCH_FRAMES = 256;
    private static final int MTU = 1500;

    @Option(names = "--only", description = "A regular expression for the rows to measure.")
    private String only = ".*";

    @Option(names = "--no-speed", description = "Measure savings alone.")
    private boolean noSpeed;

    @Option(names = "--protocol", description = "1 or 2.")
    private int protocol = NodeSettings.LATEST_PROTOCOL;

    @Override
    public void run() {
        List<Workload> workloads = Workload.NAMES.stream().map(Workload::load).toList();
        Markdown.header(Stream.of(List.of("Percent saved"), Workload.NAMES, List.of("Encode, Gbit/s", "Decode, Gbit/s"))
                .flatMap(List::stream)
                .toArray(String[]::new));
        Markdown.row("stream yardstick | %s | | ", cells(workloads, Workload::savedByStream));
        Markdown.row("gzip a frame | %s | | ", cells(workloads, Workload::savedByGzip));
        rows().forEach((label, encoding) -> {
            if (label.matches(only)) {
                BoxSetup setup = new BoxSetup(encoding, DICTIONARY_BYTES, protocol, MTU);
                String savings = cells(workloads, workload -> workload.savedBy(setup));
                Markdown.row("`%s` | %s | %s", label, savings, noSpeed ? " | " : speeds(workloads, encoding));
            }
        });
    }

    private static Map<String, Encoding> rows() {
        Map<String, Encoding> rows = new LinkedHashMap<>();
        for (Scheme scheme : Scheme.values()) {
            rows.put(Units.label(scheme), Encoding.defaultFor(scheme));
        }
        Encoding match = Encoding.defaultFor(Scheme.MATCH);
        for (Sampling sampling : EnumSet.complementOf(EnumSet.of(Search.DEFAULT.sampling()))) {
            rows.put("match --sampler " + Units.label(sampling), match.with(sampledBy(sampling)));
        }
        for (Compression compression : EnumSet.complementOf(EnumSet.of(Compression.ZSTD))) {
            rows.put("match --compress " + Units.label(compression), match.with(compression));
        }
        rows.put(
                "chunk --sampler modp --compress lzw",
                Encoding.defaultFor(Scheme.CHUNK).with(sampledBy(Sampling.MODP)).with(Compression.LZW));
        return rows;
    }

    private static Search sampledBy(Sampling sampling) {
        return new Search(sampling, Search.DEFAULT.window(), Search.DEFAULT.period());
    }

    private static String cells(List<Workload> workloads, ToDoubleFunction<Workload> percent) {
        return workloads.stream()
                .map(workload -> String.format(Locale.ROOT, "%.2f", percent.applyAsDouble(workload)))
                .collect(Collectors.joining(" | "));
    }

    /** Over all workloads in a row, through one pair of dictionaries. */
    private String speeds(List<Workload> workloads, Encoding encoding) {
        double bits = 0;
        long encodeNs = 0;
        long decodeNs = 0;
        try (Rig rig = new Rig(encoding, DICTIONARY_BYTES, protocol)) {
            for (Workload workload : workloads) {
                List<Frame> frames = workload.frames();
                for (int from = 0; from < frames.size(); from += BATCH_FRAMES) {
                    encodeNs += rig.encode(frames.subList(from, Math.min(frames.size(), from + BATCH_FRAMES)));
                    decodeNs += rig.decode();
                }
                bits += 8.0 * workload.bytes();
            }
        }
        return String.format(Locale.ROOT, "%.2f | %.2f", bits / encodeNs, bits / decodeNs);
    }
}
