package org.refrain.cli.capture;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.analyzer.Analysis;
import org.refrain.analyzer.Plan;
import org.refrain.analyzer.Sizes;
import org.refrain.analyzer.render.HtmlReport;
import org.refrain.analyzer.render.JsonReport;
import org.refrain.analyzer.render.TextReport;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.options.EncodingOptions;
import org.refrain.cli.values.Converters;
import org.refrain.cli.values.Warnings;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Units;
import org.refrain.node.NodeSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "analyze",
        description = "Tell from a capture of a link what Refrain would save, and with which settings.",
        footer = {
            "  # Capture a link, and write a report on it.",
            "  sudo tcpdump -i eth1 -s 0 -w link.pcap",
            "  refrain analyze link.pcap --html report.html",
            "  # For a satellite link.",
            "  refrain analyze link.pcap --rate 2mbit --rtt 600ms --loss 1%%",
            "  # Compare dictionary sizes.",
            "  refrain analyze link.pcap --scheme match --dictionary 1G --sizes 64M,256M"
        })
public final class AnalyzeCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(
            paramLabel = "CAPTURE",
            arity = "1..*",
            description = "pcap or pcapng files, plain or compressed, in any order; - for standard input.")
    private List<Path> captures;

    @Option(
            names = "--scheme",
            paramLabel = "SCHEME",
            split = ",",
            description = "Try only these: packet, chunk, match, sync (default: all).")
    private Set<Scheme> schemes = new LinkedHashSet<>();

    @Option(
            names = "--local",
            paramLabel = "CIDR|MAC",
            split = ",",
            converter = LocalSide.class,
            description = "What is on this side of the link (default: a guess, which is printed).")
    private List<Network> local = new ArrayList<>();

    @Option(names = "--details", description = "Print every breakdown.")
    private boolean details;

    @Option(names = "--json", description = "Print the whole report as JSON.")
    private boolean json;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write the whole report as one web page.")
    private @Nullable Path html;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Rate.class,
            description = "Tell what a link of this rate would gain, such as 2mbit.")
    private long bitsPerSecond;

    @Option(
            names = "--loss",
            paramLabel = "PERCENT",
            converter = Loss.class,
            description = "Estimate for a link that loses this share of its frames, such as 0.5%%.")
    private double lossPercent;

    @Option(
            names = "--rtt",
            paramLabel = "TIME",
            converter = RoundTrip.class,
            description = "Estimate for a link with this round trip, such as 600ms.")
    private Duration roundTrip = Duration.ZERO;

    @Option(
            names = "--mtu",
            paramLabel = "N",
            description = "The link's MTU; longer TCP frames are segmented (default: 1500).")
    private int mtu = Conditions.PERFECT.mtu();

    @Option(
            names = "--sizes",
            paramLabel = "SIZE",
            split = ",",
            converter = Converters.Size.class,
            description = "Dictionary sizes to compare, a run each (default in a full report: four smaller ones).")
    private List<Long> sizes = new ArrayList<>();

    @Option(names = "--protocol", paramLabel = "N", description = "1 or 2: the protocol to run (default: 2).")
    private int protocol = NodeSettings.LATEST_PROTOCOL;

    @Mixin(name = "encoding")
    private EncodingOptions encoding;

    @Override
    public void run() {
        Plan plan = plan();
        BareNumbers.warnings(command).forEach(warning -> Warnings.print(command, warning));
        ReportFile page = html == null ? null : ReportFile.checked(html);
        PrintWriter err = command.commandLine().getErr();
        Report report;
        try (ProgressBar progress = new ProgressBar(err)) {
            report = Analysis.run(captures, plan, progress);
        }
        Recommendation advice = Recommendation.of(report, optionsToRepeat());
        PrintWriter out = command.commandLine().getOut();
        out.print(
                json
                        ? JsonReport.render(report, advice)
                        : TextReport.render(report, advice, details || !sizes.isEmpty()));
        out.flush();
        report.warnings().forEach(warning -> err.println(TextReport.warning(warning)));
        if (page != null) {
            page.write(HtmlReport.render(report, advice));
        }
    }

    private Plan plan() {
        // Only zstd can take history, so another codec leaves sync out of "all".
        boolean zstd = encoding.encoding(Scheme.MATCH).compression() == Compression.ZSTD;
        Stream<Scheme> tried = schemes.isEmpty()
                ? Stream.of(Scheme.values()).filter(scheme -> zstd || scheme != Scheme.SYNC)
                : schemes.stream();
        boolean sizesShown = details || json || html != null;
        return new Plan(
                tried.map(encoding::encoding).toList(),
                encoding.dictionaryBytes(),
                sizes.isEmpty() && sizesShown ? Sizes.USUAL : Sizes.of(sizes),
                local,
                new Conditions(mtu, lossPercent, roundTrip, bitsPerSecond),
                protocol);
    }

    /** The encoding options that the user gave, for the command that the report recommends. */
    private List<String> optionsToRepeat() {
        List<String> words = new ArrayList<>();
        for (OptionSpec option :
                Objects.requireNonNull(command.mixins().get("encoding")).options()) {
            List<String> values = command.findOption(option.longestName()).originalStringValues();
            if (!values.isEmpty() && !option.longestName().equals("--dictionary")) {
                String value = values.get(values.size() - 1);
                words.add(option.longestName());
                words.add(value.matches("\\w+") ? value : "'" + value.replace("'", "'\\''") + "'");
            }
        }
        if (protocol != NodeSettings.LATEST_PROTOCOL) {
            words.addAll(List.of("--protocol", Integer.toString(protocol)));
        }
        return words;
    }

    static final class LocalSide extends Converters.Parsing<Network> {
        LocalSide() {
            super(Network::parse);
        }
    }

    static final class Rate extends Converters.Parsing<Long> implements Converters.Measure {
        Rate() {
            super(Units::parseBitRate);
        }

        @Override
        public String readingOf(String number) {
            return "bits a second; write the unit, like 2mbit";
        }
    }

    static final class Loss extends Converters.Parsing<Double> implements Converters.Measure {
        Loss() {
            super(Conditions::parsePercent);
        }

        @Override
        public String readingOf(String number) {
            return "percent; write the unit, like 0.5%";
        }
    }

    static final class RoundTrip extends Converters.Parsing<Duration> implements Converters.Measure {
        RoundTrip() {
            super(Conditions::parseTime);
        }

        @Override
        public String readingOf(String number) {
            return "milliseconds; write the unit, like 600ms or 0.6s";
        }
    }
}
