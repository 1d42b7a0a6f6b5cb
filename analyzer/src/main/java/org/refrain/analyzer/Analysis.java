package org.refrain.analyzer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.analyzer.tally.Ledger;
import org.refrain.analyzer.tally.RepeatSurvey;
import org.refrain.analyzer.traffic.CaptureSeries;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Intake;
import org.refrain.analyzer.traffic.SideGuess;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.analyzer.trial.Conditions;
import org.refrain.analyzer.trial.GzipTrial;
import org.refrain.analyzer.trial.Trial;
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

    private final Plan plan;
    private final Sides sides;
    private final Ledger ledger;
    private final RepeatSurvey survey;
    private final GzipTrial gzip = new GzipTrial();
    private final Trial explained;
    private final List<Trial> schemes = new ArrayList<>();
    private final List<Trial> otherSizes = new ArrayList<>();

    private Analysis(Plan plan, Sides sides) {
        this.plan = plan;
        this.sides = sides;
        ledger = new Ledger(sides);
        survey = new RepeatSurvey(sides);
        explained = new Trial(plan.explained(), plan.dictionaryBytes(), plan.conditions(), sides, ledger::add);
        for (Encoding encoding : plan.encodings()) {
            schemes.add(encoding.equals(plan.explained()) ? explained : trial(encoding, plan.dictionaryBytes()));
        }
        plan.otherSizes().stream()
                .distinct()
                .filter(size -> size != plan.dictionaryBytes())
                .forEach(size -> otherSizes.add(trial(plan.explained(), size)));
    }

    public static Report run(List<Path> files, Plan plan, Progress progress) {
        try (CaptureSeries captures = new CaptureSeries(files)) {
            Intake intake = new Intake(captures, plan.conditions().mtu());
            List<Crossing> batch = intake.nextBatch();
            Sides sides = plan.local().isEmpty() ? SideGuess.from(batch) : Sides.given(plan.local());
            try (Analysis analysis = new Analysis(plan, sides);
                    Crew crew = new Crew()) {
                List<Consumer<List<Crossing>>> jobs = analysis.jobs();
                for (; !batch.isEmpty(); batch = intake.nextBatch()) {
                    crew.start(jobs, batch);
                    progress.advance(captures.position(), captures.totalBytes());
                }
                crew.await();
                return analysis.report(captures.finished(), intake);
            }
        }
    }

    @Override
    public void close() {
        schemes.forEach(Trial::close);
        otherSizes.forEach(Trial::close);
        gzip.close();
    }

    private Trial trial(Encoding encoding, long dictionaryBytes) {
        return new Trial(encoding, dictionaryBytes, plan.conditions(), sides, Trial.Observer.NONE);
    }

    /** The slowest come first, so that the cores finish together. */
    private List<Consumer<List<Crossing>>> jobs() {
        List<Consumer<List<Crossing>>> jobs = new ArrayList<>();
        schemes.forEach(trial -> jobs.add(0, trial::run));
        jobs.add(1, gzip::run);
        otherSizes.forEach(trial -> jobs.add(trial::run));
        jobs.add(batch -> batch.forEach(survey::add));
        return jobs;
    }

    private Report report(List<Report.Capture> captures, Intake intake) {
        long plainBytes = ledger.plainBytes() + intake.bypassingBytes();
        List<Report.Result> results = new ArrayList<>();
        List<Breakdown.Size> sizes = new ArrayList<>();
        for (Trial trial : Stream.concat(schemes.stream(), otherSizes.stream()).toList()) {
            Report.Result result = trial.finish(plainBytes, intake.bypassingBytes());
            if (schemes.contains(trial)) {
                results.add(result);
            }
            if (trial == explained || otherSizes.contains(trial)) {
                sizes.add(new Breakdown.Size(trial.dictionaryBytes(), result.wireBytes(), result.savedPercent()));
            }
        }
        sizes.sort(Comparator.comparingLong(Breakdown.Size::dictionaryBytes));
        Conditions wan = plan.conditions();
        return new Report(
                captures.stream().mapToLong(Report.Capture::frames).sum(),
                captures.stream().mapToLong(Report.Capture::bytes).sum(),
                plainBytes,
                intake.missingBytes(),
                ledger.opaqueBytes(),
                intake.start().toString(),
                intake.elapsedNs() / 1e9,
                captures,
                new Report.Link(
                        sides.local(),
                        sides.isGuessed(),
                        plan.dictionaryBytes(),
                        wan.mtu(),
                        wan.lossPercent(),
                        wan.roundTrip().toNanos() / 1e6),
                results,
                gzip.result(plainBytes),
                ledger.breakdown(Units.label(plan.explained().scheme()), explained.hasEvicted(), sizes),
                survey.repeats(),
                warnings(intake));
    }

    private List<String> warnings(Intake intake) {
        List<String> warnings = new ArrayList<>(intake.warnings());
        double oneSided = Figures.percentOf(ledger.oneSidedBytes(), ledger.plainBytes());
        if (oneSided >= MUCH_ONE_SIDED_PERCENT) {
            warnings.add(Figures.percent(oneSided)
                    + " of the traffic has both ends on one side, and would not cross the link."
                    + " It is counted all the same. Check the local side, and set it with --local.");
        }
        return warnings;
    }
}
