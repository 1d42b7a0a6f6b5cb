package org.refrain.analyzer.render;

import java.util.List;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Recommendation;
import org.refrain.analyzer.report.Report;
import org.refrain.common.settings.Units;

/** A report as one web page, with no script and nothing to fetch. */
public final class HtmlReport {
    private HtmlReport() {}

    public static String render(Report report, Recommendation advice) {
        return Markup.of(
                        Markup.resource("report.html"),
                        Wording.subject(report),
                        Markup.of(Markup.resource("report.css")),
                        Wording.subject(report),
                        Wording.extent(report),
                        advice(advice),
                        Markup.each(report.warnings(), warning -> Markup.of("<p class=\"warning\">{}</p>", warning)),
                        tiles(report),
                        Markup.each(sections(report), section -> section))
                .toString();
    }

    private static Markup advice(Recommendation advice) {
        Markup command = advice.command().isEmpty()
                ? Markup.NOTHING
                : Markup.of(
                        "<p class=\"note\">Run this on both boxes, with their own port names:</p><pre>{}</pre>",
                        Markup.each(
                                List.of(advice.command().split(" (?=--)", -1)),
                                option -> Markup.of("<span>{}</span>", option)));
        return Markup.of(
                "<section class=\"verdict {}\"><h2>{}</h2><ul>{}</ul>{}</section>",
                Units.label(advice.verdict()),
                advice.headline(),
                Markup.each(advice.reasons(), reason -> Markup.of("<li>{}</li>", reason)),
                command);
    }

    private static Markup tiles(Report report) {
        Report.Result result = report.explained();
        String tile = "<div><dt>{}</dt><dd>{}</dd></div>";
        return Markup.of(
                "<dl class=\"tiles\">{}{}{}{}</dl>",
                Markup.of(tile, "Without Refrain", Units.formatBytes(report.plainBytes())),
                Markup.of(tile, "With " + result.name(), Units.formatBytes(result.wireBytes())),
                Markup.of(tile, "Saved", Figures.percent(result.savedPercent())),
                Markup.of(tile, "Encrypted or compressed", Figures.percent(report.opaqueBytes(), report.plainBytes())));
    }

    private static List<Markup> sections(Report report) {
        Breakdown breakdown = report.breakdown();
        String with = "With " + breakdown.scheme() + ". ";
        String speed = report.gzip().speedMbitPerSecond() == 0
                ? ""
                : " Speed is for encoding and decoding together on one core.";
        String full = report.link().protocol() == 1 ? "" : " On a full link, frames share datagrams and save more.";
        return List.of(
                section(
                        "Schemes",
                        "Every frame was encoded, decoded and compared." + full + speed,
                        Table.ofSchemes(report)),
                section("Dictionary size", with + "Each row is a whole run.", Table.ofSizes(breakdown)),
                Markup.of(
                        "<section class=\"wide\"><h2>Over time</h2>{}</section>",
                        TimelinePlot.of(breakdown.timeline())),
                section(
                        "Ports",
                        with + "Opaque traffic looks encrypted or already compressed.",
                        Table.ofShares("Port", breakdown.ports())),
                section(
                        "Host pairs",
                        with + "The busiest, both ways together.",
                        Table.ofShares("Hosts", breakdown.hostPairs())),
                section(
                        "Directions",
                        with + "Outbound leaves the local side.",
                        Table.ofShares("Direction", breakdown.directions())),
                section(
                        "Protocols",
                        with + "Tunnels count as their outer protocol.",
                        Table.ofShares("Protocol", breakdown.protocols())),
                section(
                        "Repeats by payload length",
                        with + "The bytes saved by repeats, before compression.",
                        Table.ofLengths(breakdown)),
                section(
                        "How far back the repeats lie",
                        "Estimated from samples. A dictionary of that size reaches them.",
                        Table.ofDistances(report.repeats())),
                section(
                        "Whose repeats they are",
                        "Estimated from samples. Only a box on the link sees those between pairs.",
                        Table.ofOrigins(report.repeats())),
                facts(report));
    }

    private static Markup section(String title, String note, Table table) {
        return Markup.of(
                "<section><h2>{}</h2><p class=\"note\">{}</p><table><thead><tr>{}</tr></thead><tbody>\n{}\n</tbody></table></section>",
                title,
                note,
                Markup.each(table.headings(), heading -> Markup.of("<th scope=\"col\">{}</th>", heading)),
                Markup.each(table.rows(), HtmlReport::row));
    }

    private static Markup row(Table.Row row) {
        List<String> cells = row.cells();
        return Markup.of(
                "<tr><th scope=\"row\">{}</th><td><div class=\"bar\"><i><b style=\"width:{}%\"></b></i><span>{}</span></div></td>{}</tr>",
                cells.get(0),
                Math.max(0, row.percent()),
                cells.get(1),
                Markup.each(cells.subList(2, cells.size()), cell -> Markup.of("<td>{}</td>", cell)));
    }

    private static Markup facts(Report report) {
        String fact = "<dt>{}</dt><dd>{}</dd>";
        return Markup.of(
                "<section><h2>What was analyzed</h2><dl class=\"facts\">{}{}{}{}</dl></section>",
                Markup.each(
                        report.captures(),
                        capture -> Markup.of(
                                "<dt>Capture</dt><dd>{} <span class=\"note\">{}</span></dd>",
                                capture.name(),
                                capture.comment())),
                Markup.of(fact, "First packet", report.start().replaceFirst("T(.{8}).*", " $1 UTC")),
                Markup.of(fact, "Local side", Wording.localSide(report.link())),
                Markup.of(fact, "Link", Wording.link(report.link())));
    }
}
