package org.refrain.analyzer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.refrain.analyzer.link.BoxSetup;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.tally.CostTally;
import org.refrain.analyzer.tally.LineLoad;
import org.refrain.analyzer.tally.RepeatSurvey;
import org.refrain.analyzer.traffic.CaptureSeries;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.ReplayPort;
import org.refrain.analyzer.traffic.SideGuess;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.analyzer.trial.GzipTrial;
import org.refrain.analyzer.trial.Trial;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Units;

/** One pass over a series of captures, with every trial of a plan running side by side. */
public final class Analysis implements AutoCloseable {
    /** Told how far the reading has come. */
    @FunctionalInterface
    public interface Progress {
        Progress NONE = (readBytes, totalBytes) -> {};

        /** The total is 0 if it is unknown. */
        void advance(long readBytes, long totalBytes);
    }

    private static final double MUCH_ONE_SIDED_PERCENT = 10;
    /** A dictionary this many times the size of the traffic does as well as any larger one. */
    private static final int AMPLE = 16;

    private final Plan plan;
    private final Sides sides;
    /** A bound on the traffic, known only for a capture that fits in one batch. */
    private final long mostBytes;

    private final CostTally costs;
    private final RepeatSurvey survey;
    private final LineLoad load;
    private final GzipTrial gzip = new GzipTrial();
    private final Trial explained;
    private final List<Trial> schemes = new ArrayList<>();
    private final Map<Long, Trial> otherSizes = new TreeMap<>();

    private Analysis(Plan plan, Sides sides, long mostBytes) {
        this.plan = plan;
        this.mostBytes = mostBytes;
        this.sides = sides;
        costs = new CostTally(sides);
        survey = new RepeatSurvey(sides);
        load = new LineLoad(sides, plan.conditions());
        explained = trial(plan.explained(), plan.dictionaryBytes(), costs::add, true);
        for (Encoding encoding : plan.encodings()) {
            schemes.add(
                    encoding.equals(plan.explained())
                            ? explained
                            : trial(encoding, plan.dictionaryBytes(), Trial.Observer.NONE, true));
        }
        for (long size : plan.otherSizes().below(Math.min(plan.dictionaryBytes(), mostBytes))) {
            if (size != plan.dictionaryBytes()) {
                otherSizes.put(size, trial(plan.explained(), size, Trial.Observer.NONE, false));
            }
        }
    }

    public static Report run(List<Path> files, Plan plan, Progress progress) {
        try (CaptureSeries captures = new CaptureSeries(files)) {
            ReplayPort port = new ReplayPort(captures, plan.conditions().mtu());
            List<Crossing> batch = port.nextBatch();
            Sides sides = plan.local().isEmpty() ? SideGuess.from(batch) : Sides.given(plan.local());
            long mostBytes =
                    port.hasEnded() ? batch.stream().mapToLong(Crossing::length).sum() : Dictionary.MAX_CAPACITY;
            try (Analysis analysis = new Analysis(plan, sides, mostBytes);
                    BatchWorkers workers = new BatchWorkers()) {
                List<Consumer<List<Crossing>>> jobs = analysis.jobs();
                for (; !batch.isEmpty(); batch = port.nextBatch()) {
                    workers.start(jobs, batch);
                    progress.advance(captures.position(), captures.totalBytes());
                }
                workers.await();
                return analysis.report(captures.finished(), port);
            }
        }
    }

    @Override
    public void close() {
        schemes.forEach(Trial::close);
        otherSizes.values().forEach(Trial::close);
        gzip.close();
    }

    /** Clearing a large dictionary's index takes longer than all the rest of a small capture's analysis. */
    private Trial trial(Encoding encoding, long dictionaryBytes, Trial.Observer observer, boolean alsoFull) {
        long ampleBytes = Math.max(Dictionary.MIN_CAPACITY, AMPLE * mostBytes);
        BoxSetup setup = new BoxSetup(
                encoding,
                Math.min(dictionaryBytes, ampleBytes),
                plan.protocol(),
                plan.conditions().mtu());
        return new Trial(setup, plan.conditions(), sides, observer, alsoFull);
    }

    /** The slowest come first, so that the cores finish together. */
    private List<Consumer<List<Crossing>>> jobs() {
        List<Consumer<List<Crossing>>> jobs = new ArrayList<>();
        schemes.forEach(trial -> jobs.addAll(0, trial.jobs()));
        jobs.add(1, gzip::run);
        otherSizes.values().forEach(trial -> jobs.add(trial::run));
        jobs.add(batch -> batch.forEach(survey::add));
        jobs.add(batch -> batch.forEach(load::add));
        return jobs;
    }

    private Report report(List<Report.Capture> captures, ReplayPort port) {
        long plainBytes = costs.plainBytes() + port.bypassingBytes();
        Function<Trial, Report.Result> finish = trial -> trial.finish(plainBytes, port.bypassingBytes());
        List<Report.Result> results = schemes.stream().map(finish).toList();
        Map<Long, Report.Result> bySize =
                new TreeMap<>(Map.of(plan.dictionaryBytes(), results.get(schemes.indexOf(explained))));
        otherSizes.forEach((size, trial) -> bySize.put(size, finish.apply(trial)));
        List<Breakdown.Size> sizes = new ArrayList<>();
        bySize.forEach(
                (size, result) -> sizes.add(new Breakdown.Size(size, result.wireBytes(), result.savedPercent())));
        Conditions wan = plan.conditions();
        return new Report(
                captures.stream().mapToLong(Report.Capture::frames).sum(),
                captures.stream().mapToLong(Report.Capture::bytes).sum(),
                plainBytes,
                port.missingBytes(),
                costs.opaqueBytes(),
                port.start().toString(),
                port.elapsedNs() / 1e9,
                captures,
                new Report.Link(
                        sides.local(),
                        sides.isGuessed(),
                        plan.dictionaryBytes(),
                        wan.mtu(),
                        wan.lossPercent(),
                        wan.roundTrip().toNanos() / 1e6,
                        wan.bitsPerSecond(),
                        plan.protocol()),
                results,
                gzip.result(plainBytes),
                costs.breakdown(Units.label(plan.explained().scheme()), explained.hasEvicted(), sizes),
                survey.repeats(),
                warnings(port),
                load.finish(port.bypassingBytes()));
    }

    private List<String> warnings(ReplayPort port) {
        List<String> warnings = new ArrayList<>(port.warnings());
        double oneSided = Figures.percentOf(costs.oneSidedBytes(), costs.plainBytes());
        if (oneSided >= MUCH_ONE_SIDED_PERCENT) {
            warnings.add(Figures.percent(oneSided)
                    + " of the traffic has both ends on one side, and would not cross the link."
                    + " It is counted all the same. Check the local side, and set it with --local.");
        }
        return warnings;
    }
}
