package org.refrain.bench.live;

import java.time.Duration;
import java.util.List;
import org.refrain.bench.Markdown;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Line;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Links that mislead a sender which goes by delay: shared, policed, jittery and rerouted. */
@Command(name = "manners", description = "A download beside a rival, behind a policer, with jitter and on a new route.")
public final class Manners implements Runnable {
    private static final LinkShape LINE = LinkShape.of(20, 40);
    private static final Duration LENGTH = Duration.ofSeconds(15);
    private static final List<Case> CASES = List.of(
            new Case("clean", LINE, false),
            new Case("rival", LINE, true),
            new Case("rival, 250 ms buffer", LINE.withQueue(Duration.ofMillis(250)), true),
            new Case("policer", LinkShape.of(100, 40).withPolicer(10, 100_000), false),
            new Case("jitter", LINE.withReorderingJitter(Duration.ofMillis(10)), false),
            new Case("route", LINE.withDelayFrom(Duration.ofSeconds(5), Duration.ofMillis(60)), false));

    @Option(names = "--only", paramLabel = "REGEX", description = "The cases to run.")
    private String only = ".*";

    @Mixin
    private DaemonOptions options = new DaemonOptions();

    private record Case(String name, LinkShape shape, boolean shared) {}

    private record Outcome(double megabits, double rivalMegabits) {}

    @Override
    public void run() {
        Markdown.header("Case", "Plain, Mbit/s", "Its rival", "Refrain", "Its rival", "Refrain / plain");
        CASES.stream().filter(each -> each.name.matches(only)).forEach(each -> {
            SideBySide<Outcome> both = SideBySide.measure(
                    options, route -> each.shared ? share(route, each.shape) : own(route, each.shape));
            Markdown.row(
                    "%s | %.1f | %.1f | %.1f | %.1f | %.2f",
                    each.name,
                    both.plain().megabits,
                    both.plain().rivalMegabits,
                    both.refrain().megabits,
                    both.refrain().rivalMegabits,
                    both.refrain().megabits / both.plain().megabits);
        });
    }

    private static Outcome own(Route route, LinkShape shape) {
        route.link().reshape(shape, 0);
        try (Download download = Download.endless(route.line(), Content.RANDOM.payloads(0))) {
            Await.sleep(LENGTH);
            return new Outcome(megabits(download, LENGTH), 0);
        }
    }

    /** Two flows take longer to settle. */
    private static Outcome share(Route route, LinkShape shape) {
        Line competing = route.link().competingLine();
        Duration length = LENGTH.multipliedBy(2);
        route.link().reshape(shape, 0);
        try (Download download = Download.endless(route.line(), Content.RANDOM.payloads(0));
                Download rival = Download.endless(competing, Content.RANDOM.payloads(1))) {
            Await.sleep(length);
            return new Outcome(megabits(download, length), megabits(rival, length));
        }
    }

    private static double megabits(Download download, Duration length) {
        return download.received() * 8e3 / length.toNanos();
    }
}
