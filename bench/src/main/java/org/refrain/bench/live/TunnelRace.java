package org.refrain.bench.live;

import java.time.Duration;
import java.util.ArrayList;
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

    private record Entrant(Course course, TunnelProgram program, Line line, Series megabits, Series wanShare) {}

    @Override
    public void run() {
        List<Entrant> finished =
                courses.stream().flatMap(course -> race(course).stream()).toList();
        Markdown.header("Link and content", "Tunnel", "Mbit/s: median, worst, best", "WAN bytes for a byte");
        for (Entrant entrant : finished) {
            Markdown.row(
                    "%s | %s | %.1f, %.1f, %.1f | %.2f",
                    entrant.course.title,
                    entrant.program.title,
                    entrant.megabits.median(),
                    entrant.megabits.quantile(0),
                    entrant.megabits.quantile(1),
                    entrant.wanShare.median());
        }
    }

    private List<Entrant> race(Course course) {
        List<Lab> labs = new ArrayList<>();
        List<Entrant> entrants = new ArrayList<>();
        try {
            for (TunnelProgram program : programs) {
                Lab lab = new Lab();
                labs.add(lab);
                entrants.add(new Entrant(course, program, prepare(lab, program, course), new Series(), new Series()));
            }
            for (int run = 1; run <= runs; run++) {
                for (Entrant entrant : entrants) {
                    measure(entrant, run);
                }
            }
        } finally {
            labs.forEach(Lab::close);
        }
        return entrants;
    }

    private Line prepare(Lab lab, TunnelProgram program, Course course) {
        Line line = Tunnel.twoMachines(lab);
        if (course == Course.CABLE) {
            line.cableDirectly();
        } else {
            new EmulatedLink(line).reshape(SHAPE.withLoss(course == Course.CLEAN ? 0 : 0.01), 1);
        }
        program.start(line, daemonOptions);
        // Only Java has code to compile.
        if (program == TunnelProgram.REFRAIN) {
            try (Download download = program.download(line, course.content.payloads(0))) {
                Await.sleep(Duration.ofSeconds(warmUpSeconds));
                download.received();
            }
        }
        return line;
    }

    private void measure(Entrant entrant, int seed) {
        long wanBefore = entrant.line.wanBytes();
        try (Download download = entrant.program.download(entrant.line, entrant.course.content.payloads(seed))) {
            Await.sleep(Duration.ofSeconds(seconds));
            double bytes = download.received();
            double megabits = bytes * 8e-6 / seconds;
            entrant.megabits.add(megabits);
            entrant.wanShare.add((entrant.line.wanBytes() - wanBefore) / bytes);
            System.err.printf(
                    Locale.ROOT, "%-25s %-13s %7.1f Mbit/s%n", entrant.course.title, entrant.program.title, megabits);
        }
        // kcptun goes on sending what it has buffered.
        awaitQuiet(entrant.line);
    }

    private static void awaitQuiet(Line line) {
        Await.until(
                () -> {
                    long before = line.wanBytes();
                    Await.sleep(Duration.ofMillis(300));
                    return line.wanBytes() - before < 10_000;
                },
                () -> "the link to fall quiet");
    }
}
