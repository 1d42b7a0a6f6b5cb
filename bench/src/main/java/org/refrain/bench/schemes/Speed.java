package org.refrain.bench.schemes;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.node.NodeSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs {@link CodecBenchmark} under JMH, and prints the medians of each pass's ratios to its own baselines. */
@Command(
        name = "speed",
        description = "Compressor and decompressor on one core under JMH, beside bare MD5 and Deflate.")
public final class Speed implements Callable<Integer> {
    @Parameters(description = "Each is 'SCHEME COMPRESSION random|text DICTIONARY'.")
    private List<String> subjects = List.of(
            "packet none random 200M",
            "packet none random 2G",
            "match none random 200M",
            "match none text 200M",
            "match zstd text 200M",
            "sync zstd text 200M");

    @Option(names = "--passes", description = "Measured passes for each subject.")
    private int passes = 7;

    @Option(names = "--protocol", description = "1 or 2.")
    private int protocol = NodeSettings.LATEST_PROTOCOL;

    @Override
    public Integer call() throws RunnerException {
        Markdown.header(
                "Subject",
                "MD5, Gbit/s",
                "Encode, Gbit/s",
                "Decode, Gbit/s",
                "Encode / MD5",
                "Decode / MD5",
                "Encode / Deflate 1");
        for (String subject : subjects) {
            Collection<IterationResult> results = new Runner(options(subject))
                    .runSingle()
                    .getAggregatedResult()
                    .getIterationResults();
            double overDeflate = ratio(results, "deflate", "encode");
            Markdown.row(
                    "%s | %.2f | %.2f | %.2f | %.2f | %.2f | %s",
                    subject,
                    ratio(results, "bits", "md5"),
                    ratio(results, "bits", "encode"),
                    ratio(results, "bits", "decode"),
                    ratio(results, "md5", "encode"),
                    ratio(results, "md5", "decode"),
                    overDeflate == 0 ? "" : String.format(Locale.ROOT, "%.2f", overDeflate));
        }
        return 0;
    }

    private Options options(String subject) {
        return new OptionsBuilder()
                .include(CodecBenchmark.class.getName())
                .param("subject", subject)
                .param("protocol", Integer.toString(protocol))
                .mode(Mode.SingleShotTime)
                .warmupIterations(2)
                .measurementIterations(passes)
                .forks(1)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
    }

    private static double ratio(Collection<IterationResult> results, String above, String below) {
        Series ratios = new Series();
        results.forEach(result -> ratios.add(score(result, above) / score(result, below)));
        return ratios.median();
    }

    private static double score(IterationResult result, String counter) {
        return Objects.requireNonNull(result.getSecondaryResults().get(counter)).getScore();
    }
}
