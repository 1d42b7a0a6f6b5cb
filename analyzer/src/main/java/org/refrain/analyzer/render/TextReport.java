package org.refrain.analyzer.render;

import java.util.List;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;

/** A report for a terminal, in plain ASCII. The advice comes last, where the eye lands. */
public final class TextReport {
    private static final int WIDTH = 80;
    private static final int BAR_WIDTH = 20;
    private static final int NAME_WIDTH = 22;
    private static final int FIGURE_WIDTH = 11;
    private static final int TIMELINE_ROWS = 10;
    private static final int SUMMARY_ROWS = 5;

    private final StringBuilder text = new StringBuilder();

    private TextReport() {}

    /** The summary has the schemes, the directions and the busiest ports; the details add every other breakdown. */
    public static String render(Report report, Recommendation advice, boolean details) {
        TextReport out = new TextReport();
        out.facts(report);
        out.table(Table.ofSchemes(report));
        Breakdown breakdown = report.breakdown();
        out.text
                .append("\nWith --scheme ")
                .append(breakdown.scheme())
                .append(details ? ":\n" : " (--details and --html show more):\n");
        out.table(Table.ofShares("Direction", breakdown.directions()));
        if (details) {
            out.details(report);
        } else {
            out.table(Table.ofShares(
                    "Busiest ports",
                    breakdown.ports().stream().limit(SUMMARY_ROWS).toList()));
        }
        out.advice(advice);
        return out.text.toString();
    }

    /** A warning as one line for standard error. */
    public static String warning(String warning) {
        return "refrain: warning: " + Wording.printable(warning);
    }

    private void facts(Report report) {
        paragraph("Capture     ", Wording.subject(report));
        paragraph("Size        ", Wording.extent(report));
        report.captures().stream()
                .map(Report.Capture::comment)
                .filter(comment -> !comment.isBlank())
                .findFirst()
                .ifPresent(comment -> paragraph("Comment     ", comment));
        paragraph("Local side  ", Wording.localSide(report.link()));
        paragraph("Link        ", Wording.link(report.link()));
        paragraph(
                "Opaque      ",
                Figures.percent(report.opaqueBytes(), report.plainBytes()) + " looks encrypted or already compressed");
    }

    private void details(Report report) {
        Breakdown breakdown = report.breakdown();
        table(Table.ofShares("Protocol", breakdown.protocols()));
        table(Table.ofShares("Port", breakdown.ports()));
        table(Table.ofShares("Host pair", breakdown.hostPairs()));
        table(Table.ofSizes(breakdown));
        table(Table.ofTimeline(breakdown, TIMELINE_ROWS));
        table(Table.ofLengths(breakdown));
        text.append("\nRepeats in the payload, whatever the scheme, estimated from samples:\n");
        table(Table.ofOrigins(report.repeats()));
        table(Table.ofDistances(report.repeats()));
    }

    private void advice(Recommendation advice) {
        text.append('\n');
        paragraph("", advice.headline());
        advice.reasons().forEach(reason -> paragraph("  - ", reason));
        if (!advice.command().isEmpty()) {
            text.append("\nRun this on both boxes, with their own port names:\n  ")
                    .append(advice.command())
                    .append('\n');
        }
    }

    private void table(Table table) {
        int nameWidth = table.rows().stream()
                .mapToInt(row -> row.cells().get(0).length())
                .reduce(NAME_WIDTH, Math::max);
        text.append('\n');
        row(table.headings(), nameWidth, "");
        for (Table.Row row : table.rows()) {
            int filled = (int) Math.round(Math.max(0, row.percent()) * BAR_WIDTH / 100);
            row(row.cells(), nameWidth, "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled));
        }
    }

    private void row(List<String> cells, int nameWidth, String bar) {
        String name = cells.get(0);
        text.append(name).append(" ".repeat(nameWidth - name.length()));
        alignRight(cells.get(1), 7);
        alignRight(bar, BAR_WIDTH);
        cells.subList(2, cells.size()).forEach(cell -> alignRight(cell, FIGURE_WIDTH + 1));
        text.append('\n');
    }

    private void alignRight(String cell, int width) {
        text.append(" ".repeat(1 + Math.max(0, width - cell.length()))).append(cell);
    }

    private void paragraph(String lead, String sentences) {
        StringBuilder line = new StringBuilder(lead);
        for (String word : Wording.printable(sentences).split(" ", -1)) {
            if (line.length() > lead.length() && line.length() + word.length() > WIDTH) {
                text.append(line.toString().stripTrailing()).append('\n');
                line = new StringBuilder(" ".repeat(lead.length()));
            }
            line.append(word).append(' ');
        }
        text.append(line.toString().stripTrailing()).append('\n');
    }
}
