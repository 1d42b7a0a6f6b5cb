package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The first download through daemons that have just started. BBR overflows the link's queue and loses a burst. CUBIC
 * takes any added delay for a full link, and ends its slow start.
 */
@Command(name = "slow-start", description = "The first download through new daemons, beside a plain bridge.")
public final class SlowStart implements Runnable {
    private static final LinkShape SHAPE = LinkShape.of(50, 150);

    @Option(names = "--tcp", split = ",", description = "The sender's congestion controls.")
    private List<String> congestionControls = List.of("cubic", "bbr");

    @Option(names = "--runs", description = "Downloads over each link, in turns.")
    private int runs = 5;

    @Option(names = "--seconds", description = "The length of a download.")
    private int seconds = 10;

    @Mixin
    private DaemonOptions daemonOptions = new DaemonOptions();

    /** The downloads over one kind of link. */
    private record Results(String title, Series megabits, Series pauseSeconds) {
        Results(String title) {
            this(title, new Series(), new Series());
        }
    }

    @Override
    public void run() {
        Markdown.header("TCP", "Each box is", "Mbit/s: median, worst", "Of plain", "Longest pause, s: median, worst");
        for (String congestionControl : congestionControls) {
            Results plain = new Results("kernel bridge");
            Results refrain = new Results("Refrain");
            for (int run = 0; run < runs; run++) {
                try (Lab lab = new Lab()) {
                    Route route = route(lab, congestionControl);
                    route.line().bridgePlainly();
                    download(route, run, plain);
                }
                try (Lab lab = new Lab()) {
                    Route route = route(lab, congestionControl);
                    Pair.oneWay(route.line(), daemonOptions.after());
                    download(route, run, refrain);
                }
            }
            for (Results results : List.of(plain, refrain)) {
                Markdown.row(
                        "%s | %s | %.1f, %.1f | %.2f | %.2f, %.2f",
                        congestionControl.toUpperCase(Locale.ROOT),
                        results.title,
                        results.megabits.median(),
                        results.megabits.quantile(0),
                        results.megabits.mean() / plain.megabits.mean(),
                        results.pauseSeconds.median(),
                        results.pauseSeconds.quantile(1));
            }
        }
    }

    private static Route route(Lab lab, String congestionControl) {
        Route route = Route.in(lab);
        route.use(congestionControl);
        route.link().reshape(SHAPE, 0);
        return route;
    }

    private void download(Route route, int seed, Results results) {
        double megabits;
        double pauseSeconds;
        try (Download download = Download.endless(route.line(), Content.RANDOM.payloads(seed))) {
            Await.sleep(Duration.ofSeconds(seconds));
            megabits = download.received() * 8e-6 / seconds;
            pauseSeconds = download.longestPause().toMillis() / 1e3;
        }
        results.megabits.add(megabits);
        results.pauseSeconds.add(pauseSeconds);
        System.err.printf(
                Locale.ROOT,
                "%-13s %5.1f Mbit/s, longest pause %.2f s, %d frames lost%s%n",
                results.title,
                megabits,
                pauseSeconds,
                route.link().forward().lostUnicastFrames(),
                hystart(route.line().server()));
    }

    /** The window at which CUBIC left slow start, and why. The link is full at about 620 segments. */
    private static String hystart(Host sender) {
        return sender.shell("nstat -as 'TcpExtTCPHystart*Cwnd' | awk '!/^#/ { printf \", %s %s\", $1, $2 }'");
    }
}
