package org.refrain.service.page;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Health;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.settings.Units;
import org.refrain.service.usage.Usage;
import org.refrain.service.usage.Volume;

/** Keeps the latest status and the recent past, and lays them out. A reader therefore costs the forwarding loop nothing. */
public final class StatusPage {
    private static final Duration STALE = Duration.ofSeconds(5);
    /** Statuses come once a second, a little early or late. */
    private static final long LEAST_STEP_NS = History.STEP.minusMillis(500).toNanos();

    /** @param body what the script replaces on each refresh */
    record View(String title, Html body) {}

    private final History total = new History();
    private final Map<String, History> spokes = new HashMap<>();
    private @Nullable Status latest;
    private long latestNs;
    private long stepNs;

    public synchronized void add(Status status, long nowNs) {
        if (latest == null || nowNs - stepNs >= LEAST_STEP_NS) {
            stepNs = nowNs;
            total.add(status.total(), nowNs);
            List<PeerStatus> present = status.isHub() ? status.peers() : List.of();
            present.forEach(spoke ->
                    spokes.computeIfAbsent(spoke.name(), name -> new History()).add(spoke, nowNs));
            spokes.keySet().retainAll(present.stream().map(PeerStatus::name).toList());
        }
        latest = status;
        latestNs = nowNs;
    }

    /** The daemon's page, or one spoke's. Empty if there is no such spoke. */
    synchronized Optional<View> view(@Nullable String spoke, Usage usage, long nowNs) {
        Status status = latest;
        if (status == null) {
            return Optional.of(new View("Refrain", banner(new Health(Health.Level.IMPAIRED, "Refrain is starting."))));
        }
        Optional<Health> hung = nowNs - latestNs < STALE.toNanos()
                ? Optional.empty()
                : Optional.of(new Health(
                        Health.Level.DOWN, "The forwarding loop does not answer, so these figures are old."));
        if (spoke == null) {
            return Optional.of(ofDaemon(status, hung.orElseGet(() -> Health.of(status)), usage));
        }
        return status.spoke(spoke)
                .map(peer -> ofSpoke(status, peer, hung.orElseGet(() -> Health.of(peer)), usage.of(spoke)));
    }

    private View ofDaemon(Status status, Health health, Usage usage) {
        Html sections = status.isHub()
                ? Html.join(
                        FleetSection.of(status.peers(), usage),
                        LinkSections.fleetRates(total),
                        LinkSections.gains(status.total().traffic()),
                        UsageSection.of(usage))
                : link(status.total(), total, usage);
        Html body = Html.join(
                heading(Html.of("%s", status.name()), status, status.settings()),
                banner(health),
                warnings(status.warnings()),
                tiles(status.total(), usage, status.isHub() ? spokesUp(status) : roundTrip(status.total())),
                sections);
        return new View(status.name(), body);
    }

    private View ofSpoke(Status hub, PeerStatus spoke, Health health, Usage usage) {
        Html body = Html.join(
                heading(Html.of("<a href=\".\">%s</a> / %s", hub.name(), spoke.name()), hub, spoke.settings()),
                banner(health),
                tiles(spoke, usage, roundTrip(spoke)),
                link(spoke, spokes.getOrDefault(spoke.name(), new History()), usage));
        return new View(spoke.name(), body);
    }

    private static Html link(PeerStatus peer, History history, Usage usage) {
        return Html.join(
                warnings(peer.warnings()),
                LinkSections.rates(peer, history),
                LinkSections.quality(history),
                LinkSections.gains(peer.traffic()),
                UsageSection.of(usage),
                LinkSections.talkers(peer.talkers()),
                LinkSections.notes(peer));
    }

    private static Html heading(Html name, Status status, Map<String, String> settings) {
        Stream<String> facts = Stream.concat(
                Stream.of(
                        "Refrain " + status.version() + " " + status.role(),
                        "running for " + StatusText.age(status.uptime())),
                settings.entrySet().stream().map(setting -> setting.getKey() + ": " + setting.getValue()));
        return Html.of(
                "<header><h1>%s</h1><p class=\"note\">%s</p></header>",
                name, Html.join(facts.map(fact -> Html.of("<span>%s</span> ", fact))));
    }

    private static Html banner(Health health) {
        return Html.of("<p id=\"health\" class=\"%s\">%s</p>", Units.label(health.level()), health.sentence());
    }

    private static Html warnings(List<String> warnings) {
        return Html.join(warnings.stream().map(warning -> Html.of("<p class=\"warning\">Warning: %s</p>", warning)));
    }

    private static Html tiles(PeerStatus peer, Usage usage, Html last) {
        Volume month = usage.totalOfThisMonth();
        return Html.of(
                "<dl>%s%s%s%s</dl>",
                tile("On the WAN this month", Volume.format(month.billed())),
                tile(
                        month.saved() < 0 ? "Cost this month" : "Saved this month",
                        Volume.format(Math.abs(month.saved()))),
                tile("Saved since the start", peer.traffic().savedShare()),
                last);
    }

    private static Html roundTrip(PeerStatus peer) {
        return tile("Round trip", peer.roundTripMillis() > 0 ? LinkSections.millis(peer.roundTripMillis()) : "unknown");
    }

    private static Html spokesUp(Status hub) {
        long up = hub.peers().stream()
                .filter(spoke -> Health.of(spoke).level() != Health.Level.DOWN)
                .count();
        return tile("Spokes up", up + " of " + hub.peers().size());
    }

    private static Html tile(String label, String figure) {
        return Html.of("<div><dt>%s<dd>%s</div>", label, figure);
    }
}
