package org.refrain.bench.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.refrain.bench.Markdown;
import org.refrain.bench.live.Entrant.Way;
import org.refrain.lab.Lab;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Random bytes and a call over lossy links. All the ways to cross one run at the same time, each on a link of its own. */
@Command(
        name = "repair",
        description = "A download of random bytes and a call under loss, beside a plain link and kcptun.")
public final class LossRepair implements Callable<Integer> {
    private static final LinkShape NEAR = LinkShape.of(20, 40);
    private static final LinkShape FAR = LinkShape.of(5, 600);
    private static final int BURST_FRAMES = 4;
    private static final double CALL_LIMIT_MS = 400;

    private static final List<Trial> TRIALS = List.of(
            new Trial("40ms/0%", NEAR, true, false),
            new Trial("40ms/1%", NEAR.withLoss(0.01), true, false),
            new Trial("40ms/5%", NEAR.withLoss(0.05), true, false),
            new Trial("40ms/5%/bursts", NEAR.withBurstyLoss(0.05, BURST_FRAMES), true, false),
            new Trial("600ms/0%", FAR, true, false),
            new Trial("600ms/1%", FAR.withLoss(0.01), true, false),
            new Trial("600ms/5%", FAR.withLoss(0.05), true, false),
            new Trial("600ms/5%/bursts", FAR.withBurstyLoss(0.05, BURST_FRAMES), true, false),
            new Trial("600ms/5%/call", FAR.withLoss(0.05), false, true),
            new Trial("600ms/5%/call+download", FAR.withLoss(0.05), true, true));

    @Option(
            names = "--cells",
            paramLabel = "REGEX",
            description = "Only cells whose name, such as 40ms/1%% or 600ms/5%%/call, contains this.")
    private Pattern selection = Pattern.compile("");

    @Option(names = "--runs", description = "Runs in each cell.")
    private int runs = 3;

    @Option(names = "--without-kcptun", description = "Leave kcptun out.")
    private boolean withoutKcptun;

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    private record Trial(String name, LinkShape shape, boolean download, boolean call) {
        Duration length() {
            return Duration.ofSeconds(shape.roundTrip().equals(NEAR.roundTrip()) ? 15 : 30);
        }

        long packets() {
            return length().dividedBy(Conversation.PACKET_INTERVAL);
        }
    }

    @Override
    public Integer call() {
        List<Trial> trials = TRIALS.stream()
                .filter(trial -> selection.matcher(trial.name).find())
                .toList();
        if (trials.isEmpty()) {
            System.err.println("No cell's name contains " + selection + "; they look like 600ms/5%/bursts.");
            return 2;
        }
        if (!trials.stream().allMatch(Trial::call)) {
            Markdown.header("Cell", "Through", "Mbit/s", "Share: mean (range)", "Bytes sent for one", "Repair");
            trials.stream().filter(trial -> !trial.call).forEach(trial -> printDownloads(trial, measure(trial)));
        }
        if (trials.stream().anyMatch(Trial::call)) {
            Markdown.header("Cell", "Through", "Call lost", "Within 400 ms", "One way, ms: median, 99%", "Repair");
            trials.stream().filter(Trial::call).forEach(trial -> printCalls(trial, measure(trial)));
        }
        return 0;
    }

    private List<Entrant> measure(Trial trial) {
        Set<Way> ways = trial.call ? EnumSet.of(Way.PLAIN, Way.REFRAIN) : EnumSet.allOf(Way.class);
        if (trial.shape.loss() == 0) {
            ways.remove(Way.PLAIN);
        }
        if (withoutKcptun) {
            ways.remove(Way.KCPTUN);
        }
        List<Entrant> entrants = ways.stream().map(Entrant::new).toList();
        for (int run = 0; run < runs; run++) {
            List<Lab> labs = new ArrayList<>();
            try {
                List<Entrant.Run> prepared = new ArrayList<>();
                for (Entrant entrant : entrants) {
                    Lab lab = new Lab();
                    labs.add(lab);
                    prepared.add(entrant.prepare(lab, trial.shape, run, daemonOptions.after()));
                }
                race(trial, prepared);
            } finally {
                labs.forEach(Lab::close);
            }
        }
        return entrants;
    }

    private static void race(Trial trial, List<Entrant.Run> prepared) {
        List<CompletableFuture<Void>> running = new ArrayList<>();
        for (Entrant.Run run : prepared) {
            if (trial.download) {
                running.add(inBackground(() -> run.download(trial.length())));
            }
            if (trial.call) {
                running.add(inBackground(() -> run.call(trial.packets())));
            }
        }
        running.forEach(CompletableFuture::join);
        prepared.forEach(Entrant.Run::finish);
    }

    private static CompletableFuture<Void> inBackground(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    private static void printDownloads(Trial trial, List<Entrant> entrants) {
        double clean = entrants.get(0).megabits.mean();
        for (Entrant entrant : entrants) {
            Markdown.row(
                    "%s | %s | %.2f | %.2f (%.2f to %.2f) | %.2f | %s",
                    trial.name,
                    entrant.way.title,
                    entrant.megabits.mean(),
                    entrant.megabits.mean() / clean,
                    entrant.megabits.quantile(0) / clean,
                    entrant.megabits.quantile(1) / clean,
                    entrant.bytesSent.mean(),
                    repairOf(entrant));
        }
    }

    private void printCalls(Trial trial, List<Entrant> entrants) {
        double sent = (double) runs * trial.packets();
        for (Entrant entrant : entrants) {
            Markdown.row(
                    "%s | %s | %.2f%% | %.2f%% | %.0f, %.0f | %s",
                    trial.name,
                    entrant.way.title,
                    100 - 100.0 * entrant.callDelaysMs.countUpTo(Double.MAX_VALUE) / sent,
                    100.0 * entrant.callDelaysMs.countUpTo(CALL_LIMIT_MS) / sent,
                    entrant.callDelaysMs.median(),
                    entrant.callDelaysMs.quantile(0.99),
                    repairOf(entrant));
        }
    }

    private static String repairOf(Entrant entrant) {
        return entrant.way == Way.REFRAIN ? String.format(Locale.ROOT, "%.1f%%", 100 * entrant.repairShare.mean()) : "";
    }
}
