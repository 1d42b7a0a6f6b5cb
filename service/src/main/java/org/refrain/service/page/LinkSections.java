package org.refrain.service.page;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.refrain.appliance.status.Loss;
import org.refrain.appliance.status.Notes;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Traffic;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.service.page.Graph.Line;
import org.refrain.service.page.History.Series;
import org.refrain.service.talkers.Talker;
import org.refrain.service.talkers.Talkers;
import org.refrain.service.usage.Volume;

/** The parts of the page that tell of one link, or of a fleet as if it were one. */
final class LinkSections {
    private static final double LEAST_BITS_PER_SECOND = 10_000;

    private LinkSections() {}

    static Html rates(PeerStatus peer, History history) {
        return rates(pace(peer.outbound()), pace(peer.inbound()), history);
    }

    /** Each spoke has a pace of its own, and their sum says nothing. */
    static Html fleetRates(History history) {
        return rates("", "", history);
    }

    private static String pace(DirectionStatus direction) {
        long rate = direction.counters().get(Counter.RATE_BITS_PER_SECOND);
        return rate > 0 ? ", paced to " + Units.formatBitRate((double) rate) : "";
    }

    private static Html rates(String outboundPace, String inboundPace, History history) {
        return Html.join(
                rateGraph("Outbound" + outboundPace, history.of(Series.LAN_OUT), history.of(Series.WAN_OUT)),
                rateGraph("Inbound" + inboundPace, history.of(Series.LAN_IN), history.of(Series.WAN_IN)));
    }

    private static Html rateGraph(String heading, List<Double> lan, List<Double> wan) {
        return Graph.of(
                heading,
                Units::formatBitRate,
                LEAST_BITS_PER_SECOND,
                new Line("LAN", "plain", lan),
                new Line("WAN", "good", wan));
    }

    static Html quality(History history) {
        return Html.join(
                Graph.of(
                        "Delay",
                        LinkSections::millis,
                        10,
                        new Line("Round trip", "good", history.of(Series.ROUND_TRIP))),
                Graph.of(
                        "Loss, in the worse direction",
                        Loss::format,
                        1,
                        new Line("Before repair", "cost", history.of(Series.LOSS_BEFORE)),
                        new Line("After", "good", history.of(Series.LOSS_AFTER))));
    }

    static String millis(double millis) {
        return String.format(Locale.ROOT, millis < 10 ? "%.1f ms" : "%.0f ms", millis);
    }

    static Html gains(Traffic traffic) {
        long longest = Math.max(traffic.gains(), traffic.costs());
        return Html.section(
                "Where the gain comes from",
                Html.of(
                        "<table class=\"bars\">%s</table>",
                        Html.join(
                                gain("Repeats", traffic.repeats(), longest),
                                gain("Compression", traffic.compression(), longest),
                                gain("Headers", traffic.headers(), longest),
                                gain("Loss repair", -traffic.lossRepair(), longest),
                                gain("Upkeep of the link", -traffic.upkeep(), longest),
                                gain("Saved", traffic.saved(), longest))),
                Html.note("Of " + Volume.format(traffic.lan())
                        + " on the LAN side since the start, both ways together."));
    }

    private static Html gain(String label, long bytes, long longest) {
        return Html.bar(label, bytes < 0 ? "cost" : "good", bytes, longest, Volume.format(bytes));
    }

    static Html notes(PeerStatus peer) {
        List<String> notes = Notes.on(peer);
        return notes.isEmpty()
                ? Html.NOTHING
                : Html.section(
                        "Notes",
                        Html.of("<ul>%s</ul>", Html.join(notes.stream().map(note -> Html.of("<li>%s", note)))));
    }

    static Html talkers(List<Talker> talkers) {
        if (talkers.isEmpty()) {
            return Html.NOTHING;
        }
        return Html.of(
                "<section class=\"wide\"><h2>Busiest in %s</h2><div class=\"columns\">%s</div></section>",
                Talkers.PERIOD, Html.join(Stream.of(Talker.Kind.values()).map(kind -> talkers(kind, talkers))));
    }

    private static Html talkers(Talker.Kind kind, List<Talker> all) {
        long longest = all.stream().mapToLong(Talker::bytes).max().orElse(0);
        Stream<Html> rows = all.stream()
                .filter(talker -> talker.kind() == kind)
                .map(talker ->
                        Html.bar(talker.name(), "plain", talker.bytes(), longest, Volume.format(talker.bytes())));
        return Html.of("<table class=\"bars\"><caption>%s</caption>%s</table>", kind.heading(), Html.join(rows));
    }
}
