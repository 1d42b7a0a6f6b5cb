package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One download of bytes that have crossed before, over a 5 Mbit/s line with a round trip of 40 ms. */
@Command(name = "repeats", description = "How much faster than a 5 Mbit/s line repeated bytes arrive.")
public final class RepeatedBytes implements Runnable {
    private static final double LINE_MEGABITS = 5;
    private static final Duration WARM_UP = Duration.ofSeconds(15);

    @Option(names = "--runs", description = "Downloads over each link, in turns.")
    private int runs = 3;

    @Option(names = "--seconds", description = "The length of a download, slow start included.")
    private int seconds = 10;

    @Mixin
    private DaemonOptions options = new DaemonOptions();

    @Override
    public void run() {
        try (Lab plainLab = new Lab();
                Lab refrainLab = new Lab()) {
            Route plain = Route.in(plainLab);
            Route refrain = Route.in(refrainLab);
            List.of(plain, refrain).forEach(route -> route.link().reshape(LinkShape.of(LINE_MEGABITS, 40), 0));
            plain.line().bridgePlainly();
            Pair.bothWays(refrain.line(), options.after("--wan-rate", "4.9mbit"));
            megabits(refrain, WARM_UP);
            Markdown.header(
                    "TCP",
                    "Kernel bridge, Mbit/s",
                    "Refrain, Mbit/s: median, worst",
                    "Times the line's rate",
                    "Line used");
            for (String congestionControl : List.of("cubic", "bbr")) {
                plain.use(congestionControl);
                refrain.use(congestionControl);
                compare(congestionControl.toUpperCase(Locale.ROOT), plain, refrain);
            }
        }
    }

    private void compare(String title, Route plain, Route refrain) {
        Series plainMegabits = new Series();
        Series refrainMegabits = new Series();
        long before = refrain.link().forward().offeredBytes();
        for (int run = 0; run < runs; run++) {
            plainMegabits.add(megabits(plain, Duration.ofSeconds(seconds)));
            refrainMegabits.add(megabits(refrain, Duration.ofSeconds(seconds)));
        }
        double lineMegabits = (refrain.link().forward().offeredBytes() - before) * 8e-6 / runs / seconds;
        Markdown.row(
                "%s | %.2f | %.0f, %.0f | %.0f | %.0f%%",
                title,
                plainMegabits.median(),
                refrainMegabits.median(),
                refrainMegabits.quantile(0),
                refrainMegabits.median() / LINE_MEGABITS,
                100 * lineMegabits / LINE_MEGABITS);
    }

    private static double megabits(Route route, Duration length) {
        try (Download download = Download.endless(route.line(), Content.REPEATED.payloads(0))) {
            long startNs = System.nanoTime();
            Await.sleep(length);
            return download.received() * 8e3 / (System.nanoTime() - startNs);
        }
    }
}
