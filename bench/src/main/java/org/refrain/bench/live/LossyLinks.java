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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.refrain.bench.Markdown;
import org.refrain.lab.Await;
import org.refrain.lab.Lab;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The matrix of links, losses, congestion controls and contents. */
@Command(name = "links", description = "TCP goodput over slow, distant and lossy links, beside a plain bridge.")
public final class LossyLinks implements Callable<Integer> {
    @Option(
            names = "--cells",
            paramLabel = "REGEX",
            description = "Only cells whose name, such as 40ms/bbr/0.1%%/text, contains this.")
    private Pattern selection = Pattern.compile("");

    @Option(names = "--runs", description = "Downloads in each cell.")
    private int runs = 5;

    @Option(names = "--plot", paramLabel = "FILE", description = "Also draw the result as SVG.")
    private @Nullable Path plot;

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    @Override
    public Integer call() throws IOException {
        List<Cell> cells = Condition.all().stream()
                .flatMap(condition -> Stream.of(Content.values()).map(content -> new Cell(condition, content)))
                .filter(cell -> selection.matcher(cell.name()).find())
                .toList();
        if (cells.isEmpty()) {
            System.err.println("No cell's name contains " + selection + "; they look like 600ms/cubic/5%/repeated.");
            return 2;
        }
        List<Lab> labs = new ArrayList<>();
        try {
            runAll(prepare(Track.share(cells), labs));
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
    private Map<Track, Race> prepare(List<Track> tracks, List<Lab> labs) {
        System.err.println("Warming up " + tracks.size() + " pairs of daemons...");
        Map<Track, Race> races = new LinkedHashMap<>();
        for (Track track : tracks) {
            Lab plain = new Lab();
            Lab refrain = new Lab();
            labs.addAll(List.of(plain, refrain));
            Race race = new Race(plain, refrain, daemonOptions.after());
            race.warmUp(track.warmUpBytes());
            races.put(track, race);
        }
        // A daemon that the warm-up overloaded returns to full effort.
        Await.sleep(Duration.ofSeconds(3));
        return races;
    }

    private void runAll(Map<Track, Race> races) {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        system.getCpuLoad();
        races.entrySet().stream()
                .map(each -> CompletableFuture.runAsync(
                        () -> run(each.getKey(), each.getValue()), work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
        System.err.printf(Locale.ROOT, "The machine's CPUs were %.0f%% busy.%n", 100 * system.getCpuLoad());
    }

    private void run(Track track, Race race) {
        for (Cell cell : track.cells()) {
            race.run(cell, runs, track.downloadLength());
            System.err.printf(Locale.ROOT, "%-26s %5.2f times plain%n", cell.name(), cell.gain());
        }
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
