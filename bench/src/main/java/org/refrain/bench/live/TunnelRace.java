package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Tunnel;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One CUBIC download between two machines through each tunnel in turn, with every byte checked. */
@Command(name = "tunnel", description = "Goodput through Refrain's tunnel, beside wireguard-go, OpenVPN and kcptun.")
public final class TunnelRace implements Runnable {
    private static final LinkShape SHAPE = LinkShape.of(20, 40);

    enum Course {
        CLEAN("Clean, random bytes", Content.RANDOM),
        TEXT("1% loss, first-time text", Content.TEXT),
        RANDOM("1% loss, random bytes", Content.RANDOM),
        CABLE("No limit, random bytes", Content.RANDOM);

        private final String title;
        private final Content content;

        Course(String title, Content content) {
            this.title = title;
            this.content = content;
        }
    }

    @Option(names = "--programs", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
    private List<TunnelProgram> programs = List.of(TunnelProgram.values());

    @Option(
            names = "--courses",
            split = ",",
            description = "Of ${COMPLETION-CANDIDATES}. All but the cable have 20 Mbit/s and 40 ms.")
    private List<Course> courses = List.of(Course.values());

    @Option(names = "--runs", description = "Downloads through each, in turns.")
    private int runs = 3;

    @Option(names = "--seconds", description = "The length of a download.")
    private int seconds = 10;

    @Option(names = "--warm-up", description = "The seconds of a download through Refrain before them, not counted.")
    private int warmUpSeconds = 40;

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    private record Result(Course course, TunnelProgram program, Series megabits, Series wanShare) {}

    @Override
    public void run() {
        List<Result> finished =
                courses.stream().flatMap(course -> race(course).stream()).toList();
        Markdown.header("Link and content", "Tunnel", "Mbit/s: median, worst, best", "WAN bytes for a byte");
        for (Result result : finished) {
            Markdown.row(
                    "%s | %s | %.1f, %.1f, %.1f | %.2f",
                    result.course.title,
                    result.program.title,
                    result.megabits.median(),
                    result.megabits.quantile(0),
                    result.megabits.quantile(1),
                    result.wanShare.median());
        }
    }

    /** Only Java has code to compile, so Refrain is warmed and kept, and the others start anew for each download. */
    private List<Result> race(Course course) {
        List<Result> results = programs.stream()
                .map(program -> new Result(course, program, new Series(), new Series()))
                .toList();
        try (Lab kept = new Lab()) {
            Line warm = programs.contains(TunnelProgram.REFRAIN) ? warmUp(kept, course) : null;
            for (int run = 1; run <= runs; run++) {
                for (Result result : results) {
                    try (Lab lab = new Lab()) {
                        Line line = warm != null && result.program == TunnelProgram.REFRAIN
                                ? warm
                                : prepare(lab, result.program, course);
                        measure(result, line, run);
                    }
                }
            }
        }
        return results;
    }

    private Line warmUp(Lab lab, Course course) {
        Line line = prepare(lab, TunnelProgram.REFRAIN, course);
        try (Download download = Download.endless(line, course.content.payloads(0))) {
            Await.sleep(Duration.ofSeconds(warmUpSeconds));
            download.received();
        }
        return line;
    }

    private Line prepare(Lab lab, TunnelProgram program, Course course) {
        Line line = Tunnel.twoMachines(lab);
        if (course == Course.CABLE) {
            line.cableDirectly();
        } else {
            new EmulatedLink(line).reshape(SHAPE.withLoss(course == Course.CLEAN ? 0 : 0.01), 1);
        }
        program.start(line, daemonOptions);
        return line;
    }

    private void measure(Result result, Line line, int seed) {
        long wanBefore = line.wanBytes();
        try (Download download = result.program.download(line, result.course.content.payloads(seed))) {
            Await.sleep(Duration.ofSeconds(seconds));
            double bytes = (double) download.received();
            double megabits = bytes * 8e-6 / seconds;
            result.megabits.add(megabits);
            result.wanShare.add((line.wanBytes() - wanBefore) / bytes);
            System.err.printf(
                    Locale.ROOT, "%-25s %-13s %7.1f Mbit/s%n", result.course.title, result.program.title, megabits);
        }
    }
}
