package org.refrain.bench.hub;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Fleet;
import org.refrain.lab.Fleet.Site;
import org.refrain.lab.Lab;
import org.refrain.lab.Payloads;
import org.refrain.sim.link.LinkShape;

/** Real tunnels download through one hub, with every byte checked, while one more site misbehaves. */
final class RealFleet {
    private static final double[] MEGABITS = {1, 2, 4};
    private static final int[] ROUND_TRIP_MILLIS = {20, 50, 100, 200};
    private static final double[] LOSSES = {0, 0, 0.005, 0.01, 0.03};
    private static final String[] SMALL = {"--dictionary", "8M"};
    private static final String LEAN_JAVA = "-Xmx96m -XX:TieredStopAtLevel=1";
    private static final int FILE_BYTES = 250_000;
    private static final String ROGUE = "rogue";

    private final Fleet fleet;
    private final Daemon hub;
    private final Duration span;
    private final List<Site> sites = new ArrayList<>();
    private final Site rogue;
    private final int rogueKey;
    private final Series floodMegabits = new Series();
    private final Series joinSeconds = new Series();
    private final Series revokeSeconds = new Series();

    /** What the downloads did under one disturbance, over all rounds. */
    private final class Outcome {
        final long[] bytes = new long[sites.size()];
        long nanos;
        double longestPauseSeconds;

        double megabits(int site) {
            return (double) bytes[site] * 8e3 / (double) nanos;
        }

        double totalMegabits() {
            return (double) LongStream.of(bytes).sum() * 8e3 / (double) nanos;
        }
    }

    RealFleet(Lab lab, int count, Duration span) {
        this.span = span;
        fleet = new Fleet(lab);
        hub = fleet.startHub(SMALL[0], SMALL[1], "--state-dir", lab.directory() + "/state");
        for (int i = 0; i < count; i++) {
            Site site = fleet.machine("s" + i);
            LinkShape shape =
                    LinkShape.of(MEGABITS[i % MEGABITS.length], ROUND_TRIP_MILLIS[i % ROUND_TRIP_MILLIS.length]);
            fleet.emulate(site).reshape(shape.withLoss(LOSSES[i % LOSSES.length]), i);
            Daemon.start(
                    site.line().b(),
                    Fleet.withJavaOptions(LEAN_JAVA, site.command(fleet.admit(site.name(), i), SMALL)));
            sites.add(site);
            awaitUp(site.name());
        }
        rogue = fleet.cabled(ROGUE);
        rogueKey = count;
        rogue.start(fleet.admit(ROGUE, rogueKey), SMALL);
        awaitUp(ROGUE);
    }

    void measure(int rounds) {
        Map<String, Runnable> disturbances = new LinkedHashMap<>();
        disturbances.put("Is idle", () -> Await.sleep(span));
        disturbances.put("Floods", this::flood);
        disturbances.put("Is idle again", () -> Await.sleep(span));
        disturbances.put("Flaps", this::flap);
        disturbances.put("Is revoked, and joins", this::leaveAndJoin);
        Map<String, Outcome> outcomes = new LinkedHashMap<>();
        List<Download> downloads = sites.stream().map(RealFleet::endless).toList();
        flood();
        for (int round = 0; round < rounds; round++) {
            disturbances.forEach((title, disturbance) ->
                    watch(downloads, disturbance, outcomes.computeIfAbsent(title, each -> new Outcome())));
        }
        downloads.forEach(Download::close);
        report(outcomes);
        crash();
    }

    private static Download endless(Site site) {
        return Download.endless(site.line(), () -> Payloads.neverRepeating(site.number()));
    }

    /** The first site's link loses nothing, so any pause in its download is the machine's or the hub's. */
    private void watch(List<Download> downloads, Runnable disturbance, Outcome outcome) {
        long[] before = downloads.stream().mapToLong(Download::received).toArray();
        long startNs = System.nanoTime();
        downloads.get(0).forgetPauses();
        disturbance.run();
        outcome.nanos += System.nanoTime() - startNs;
        for (int i = 0; i < before.length; i++) {
            outcome.bytes[i] += downloads.get(i).received() - before[i];
        }
        outcome.longestPauseSeconds = Math.max(
                outcome.longestPauseSeconds,
                (double) downloads.get(0).longestPause().toMillis() / 1e3);
    }

    /** A download and an upload, on a cable of no set rate. */
    private void flood() {
        try (Download down = endless(rogue);
                Download up = new Download(
                        rogue.turnedRound(), rogue.address(), () -> Payloads.neverRepeating(-1), Long.MAX_VALUE)) {
            Await.sleep(span);
            floodMegabits.add((double) (down.received() + up.received()) * 8e3 / (double) span.toNanos());
        }
    }

    private void flap() {
        try (Download download = endless(rogue)) {
            for (int second = 0; second < span.toSeconds(); second++) {
                rogue.line().b().ip("link set wan down");
                Await.sleep(Duration.ofMillis(500));
                rogue.line().b().ip("link set wan up");
                Await.sleep(Duration.ofMillis(500));
            }
            download.received();
        }
    }

    private void leaveAndJoin() {
        fleet.revoke(ROGUE);
        revokeSeconds.add(secondsUntil(() -> hub.spoke(ROGUE).isEmpty()));
        fleet.admit(ROGUE, rogueKey);
        joinSeconds.add(secondsUntil(() -> Fleet.isUp(hub, ROGUE)));
        Await.sleep(span.dividedBy(2));
    }

    private void report(Map<String, Outcome> outcomes) {
        Outcome idle = outcomes.values().iterator().next();
        Markdown.header(
                "One more site", "The others' Mbit/s", "% of idle", "The worst-hit site, %", "Longest pause, s");
        outcomes.forEach((title, outcome) -> Markdown.row(
                "%s | %.1f | %.0f | %.0f | %.2f",
                title,
                outcome.totalMegabits(),
                100 * outcome.totalMegabits() / idle.totalMegabits(),
                IntStream.range(0, sites.size())
                        .mapToDouble(site -> 100 * outcome.megabits(site) / idle.megabits(site))
                        .min()
                        .orElseThrow(),
                outcome.longestPauseSeconds));
        Markdown.header("The flood, Mbit/s", "Cut off after, s at most", "Joined after, s at most");
        Markdown.row("%.0f | %.1f | %.1f", floodMegabits.median(), revokeSeconds.quantile(1), joinSeconds.quantile(1));
    }

    /** The sites are idle at the crash, which is the harder case: they have no reason to notice. */
    private void crash() {
        Await.sleep(Duration.ofSeconds(3));
        long first = wanCostOfFiles();
        Await.sleep(Duration.ofSeconds(4));
        hub.program().kill();
        hub.startAgain();
        double seconds = secondsUntil(() -> Fleet.spokesUp(hub) == sites.size() + 1);
        long again = wanCostOfFiles();
        double size = (double) FILE_BYTES * sites.size();
        Markdown.header("After kill -9, all are up in, s", "A file's cost before, %", "The same file afterwards, %");
        Markdown.row("%.1f | %.0f | %.0f", seconds, 100 * (double) first / size, 100 * (double) again / size);
    }

    private long wanCostOfFiles() {
        long before = wanBytes();
        List<Download> downloads = sites.stream()
                .map(site -> Download.of(site.line(), Payloads.random(1000L + site.number(), FILE_BYTES)))
                .toList();
        downloads.forEach(Download::awaitEnd);
        downloads.forEach(Download::close);
        return wanBytes() - before;
    }

    private long wanBytes() {
        return sites.stream().mapToLong(site -> site.line().wanBytes()).sum();
    }

    private void awaitUp(String name) {
        secondsUntil(() -> Fleet.isUp(hub, name));
    }

    private double secondsUntil(BooleanSupplier condition) {
        long startNs = System.nanoTime();
        Await.until(
                () -> {
                    Await.sleep(Duration.ofMillis(100));
                    return condition.getAsBoolean();
                },
                () -> "the fleet of " + hub.program());
        return (double) (System.nanoTime() - startNs) / 1e9;
    }
}
