package org.refrain.bench.live;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.bench.Markdown;
import org.refrain.lab.Lab;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The matrix of links, losses, congestion controls and contents. The distant links need long runs and little CPU, so
 * they all run at once; the near ones take turns beside them.
 */
@Command(name = "links", description = "TCP goodput over slow, distant and lossy links, beside a plain bridge.")
public final class LossyLinks implements Callable<Integer> {
    @Option(
            names = "--cells",
            paramLabel = "REGEX",
            description = "Only cells whose name, such as 40ms/bbr/0.1%%/text, contains this.")
    private Pattern selection = Pattern.compile("");

    @Option(names = "--runs", description = "Downloads in each cell.")
    private int runs = 6;

    @Option(names = "--near-seconds", description = "Length of a download at 40 ms.")
    private int nearSeconds = 8;

    @Option(names = "--distant-seconds", description = "Length of a download at 600 ms.")
    private int distantSeconds = 30;

    @Option(names = "--near-at-once", description = "How many of the 40 ms links run at the same time.")
    private int nearAtOnce = 2;

    @Option(names = "--plot", paramLabel = "FILE", description = "Also draw the result as SVG.")
    private @Nullable Path plot;

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    @Override
    public Integer call() throws IOException {
        List<Condition> conditions = Condition.all().stream()
                .filter(each -> !contents(each).isEmpty())
                .toList();
        if (conditions.isEmpty()) {
            System.err.println("No cell's name contains " + selection + "; they look like 600ms/cubic/5%/repeated.");
            return 2;
        }
        List<Lab> labs = new ArrayList<>();
        List<Cell> cells;
        try {
            cells = runAll(prepare(conditions, labs));
        } finally {
            labs.forEach(Lab::close);
        }
        print(cells);
        if (plot != null) {
            Files.writeString(plot, GainPlot.draw(cells));
        }
        return 0;
    }

    /** Starts every daemon beforehand, since a starting JVM would take the CPU from the measurements. */
    private Map<Condition, Race> prepare(List<Condition> conditions, List<Lab> labs) {
        System.err.println("Starting " + conditions.size() + " pairs of daemons...");
        Map<Condition, Race> races = new LinkedHashMap<>();
        for (Condition condition : conditions) {
            Lab plain = new Lab();
            Lab refrain = new Lab();
            labs.addAll(List.of(plain, refrain));
            Race race = new Race(condition, plain, refrain, daemonOptions.after());
            race.warmUp();
            races.put(condition, race);
        }
        return races;
    }

    private List<Cell> runAll(Map<Condition, Race> races) {
        ExecutorService near = Executors.newFixedThreadPool(nearAtOnce);
        ExecutorService distant = Executors.newCachedThreadPool();
        try {
            var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
            system.getCpuLoad();
            List<CompletableFuture<List<Cell>>> results = new ArrayList<>();
            races.forEach((condition, race) -> results.add(
                    CompletableFuture.supplyAsync(() -> run(condition, race), condition.isDistant() ? distant : near)));
            List<Cell> cells =
                    results.stream().flatMap(result -> result.join().stream()).toList();
            System.err.printf(Locale.ROOT, "The machine's CPUs were %.0f%% busy.%n", 100 * system.getCpuLoad());
            return cells;
        } finally {
            near.shutdownNow();
            distant.shutdownNow();
        }
    }

    private List<Cell> run(Condition condition, Race race) {
        Duration length = Duration.ofSeconds(condition.isDistant() ? distantSeconds : nearSeconds);
        List<Cell> cells = new ArrayList<>();
        for (Content content : contents(condition)) {
            Cell cell = race.run(content, runs, length);
            System.err.printf(Locale.ROOT, "%-26s %5.2f times plain%n", condition.cellName(content), cell.gain());
            cells.add(cell);
        }
        return cells;
    }

    private List<Content> contents(Condition condition) {
        return Stream.of(Content.values())
                .filter(content ->
                        selection.matcher(condition.cellName(content)).find())
                .toList();
    }

    private static void print(List<Cell> cells) {
        Markdown.header(
                "Link",
                "TCP",
                "Loss",
                "Content",
                "Plain, Mbit/s",
                "Refrain, Mbit/s",
                "Gain",
                "Longest pause, s: plain, Refrain",
                "Saved",
                "Control",
                "Frames lost: link, Refrain");
        for (Cell cell : cells) {
            Markdown.row(
                    "%s | %s | %s | %s | %.2f | %.2f | %.2f ± %.2f | %.1f, %.1f | %.1f%% | %.2f%% | %d, %d",
                    cell.condition.link(),
                    cell.condition.tcp(),
                    cell.condition.loss(),
                    cell.content,
                    cell.plainMegabits.mean(),
                    cell.refrainMegabits.mean(),
                    cell.gain(),
                    cell.gainError(),
                    cell.plainPauseSeconds.quantile(1),
                    cell.refrainPauseSeconds.quantile(1),
                    cell.savedPercent(),
                    cell.controlPercent(),
                    cell.lostByLink(),
                    cell.lostByRefrain());
        }
    }
}
