package org.refrain.analyzer.render;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Repeats;
import org.refrain.analyzer.report.Report;
import org.refrain.common.settings.Units;

/** Rows of figures under headings, for both the terminal and the page. The first column names the row. */
record Table(List<String> headings, List<Row> rows) {
    /** Its cells, and the percentage that its bar shows. */
    record Row(List<String> cells, double percent) {}

    static Table ofSchemes(Report report) {
        boolean timed = report.gzip().speedMbitPerSecond() > 0;
        boolean linked = report.link().protocol() > 1;
        boolean lossy = report.link().lossPercent() > 0;
        List<String> headings = new ArrayList<>(List.of("Scheme", "Saved", linked ? "When full" : "On the wire"));
        headings.addAll(timed ? List.of("Speed") : List.of());
        headings.addAll(lossy ? List.of("Frames lost") : List.of());
        List<Row> rows = new ArrayList<>();
        for (Report.Result result : Stream.concat(report.schemes().stream(), Stream.of(report.gzip()))
                .toList()) {
            boolean gzip = result.equals(report.gzip());
            List<String> cells = new ArrayList<>(List.of(
                    gzip ? "gzip a frame" : result.name(),
                    Figures.percent(result.savedPercent()),
                    linked ? Figures.percent(result.savedPercentWhenFull()) : Units.formatBytes(result.wireBytes())));
            cells.addAll(timed ? List.of(result.speedMbitPerSecond() + " Mbit/s") : List.of());
            cells.addAll(lossy ? List.of(gzip ? "-" : Long.toString(result.undeliveredFrames())) : List.of());
            rows.add(new Row(cells, result.savedPercent()));
        }
        return new Table(headings, rows);
    }

    static Table ofShares(String heading, List<Breakdown.Share> shares) {
        return of(
                List.of(heading, "Saved", "Traffic", "Opaque"),
                shares,
                share -> new Row(
                        List.of(
                                share.name(),
                                Figures.percent(share.savedPercent()),
                                Units.formatBytes(share.plainBytes()),
                                Figures.percent(share.opaqueBytes(), share.plainBytes())),
                        share.savedPercent()));
    }

    static Table ofSizes(Breakdown breakdown) {
        return of(
                List.of("Dictionary", "Saved", "On the wire"),
                breakdown.dictionarySizes(),
                size -> new Row(
                        List.of(
                                Figures.size(size.dictionaryBytes()),
                                Figures.percent(size.savedPercent()),
                                Units.formatBytes(size.wireBytes())),
                        size.savedPercent()));
    }

    static Table ofLengths(Breakdown breakdown) {
        long all = breakdown.payloadLengths().stream()
                .mapToLong(Breakdown.Lengths::repeatedBytes)
                .sum();
        return of(
                List.of("Payload length", "Share", "Repeated"),
                breakdown.payloadLengths().stream()
                        .filter(lengths -> lengths.payloadBytes() > 0)
                        .toList(),
                lengths -> part(lengths.from() + " to " + lengths.to(), lengths.repeatedBytes(), all));
    }

    static Table ofOrigins(Repeats repeats) {
        long all = repeats.payloadBytes();
        long fresh = Math.max(0, all - repeats.withinPairsBytes() - repeats.betweenPairsBytes());
        return new Table(
                List.of("Sent before", "Share", "Payload"),
                List.of(
                        part("within the host pair", repeats.withinPairsBytes(), all),
                        part("only between others", repeats.betweenPairsBytes(), all),
                        part("never", fresh, all)));
    }

    static Table ofDistances(Repeats repeats) {
        List<Row> rows = new ArrayList<>();
        long reached = 0;
        for (Repeats.Distance distance : repeats.distances()) {
            reached += distance.repeatedBytes();
            rows.add(part(Figures.size(distance.upToBytes()), reached, repeats.payloadBytes()));
        }
        return new Table(List.of("Sent in the last", "Share", "Payload"), rows);
    }

    /** The timeline in at most so many rows. */
    static Table ofTimeline(Breakdown breakdown, int maxRows) {
        List<Breakdown.Interval> intervals = breakdown.timeline();
        int step = (intervals.size() + maxRows - 1) / maxRows;
        List<Row> rows = new ArrayList<>();
        for (int first = 0; first < intervals.size(); first += step) {
            List<Breakdown.Interval> span = intervals.subList(first, Math.min(first + step, intervals.size()));
            long plain = span.stream().mapToLong(Breakdown.Interval::plainBytes).sum();
            double saved = Figures.savedPercent(
                    plain,
                    span.stream().mapToLong(Breakdown.Interval::wireBytes).sum());
            rows.add(new Row(
                    List.of(
                            Figures.duration(span.get(0).startSeconds()),
                            Figures.percent(saved),
                            Units.formatBytes(plain)),
                    saved));
        }
        return new Table(List.of("From", "Saved", "Traffic"), rows);
    }

    private static Row part(String name, long bytes, long all) {
        return new Row(
                List.of(name, Figures.percent(bytes, all), Units.formatBytes(bytes)), Figures.percentOf(bytes, all));
    }

    private static <T> Table of(List<String> headings, List<T> items, Function<T, Row> row) {
        return new Table(headings, items.stream().map(row).toList());
    }
}
