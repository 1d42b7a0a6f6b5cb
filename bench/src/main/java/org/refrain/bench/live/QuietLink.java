package org.refrain.bench.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.refrain.bench.Markdown;
import org.refrain.lab.Await;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a metered link is billed for when it carries nothing, or next to nothing. All the links run side by side. */
@Command(name = "quiet", description = "The bytes of an idle link, and of a 2 KB page every 20 s against a cable's.")
public final class QuietLink implements Callable<Integer> {
    private static final int PAGE_BYTES = 2048;
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(20);
    private static final Duration MONTH = Duration.ofDays(30);
    private static final List<Content> PAGES = List.of(Content.TEXT, Content.RANDOM);

    @Option(names = "--minutes", description = "The length of each of the two windows.")
    private int minutes = 8;

    @Mixin
    private DaemonOptions options = new DaemonOptions();

    private final List<Lab> labs = new ArrayList<>();

    /** One kind of page, on a link of each kind. */
    private record Site(Content content, Payloads pages, Route cable, Route refrain) {}

    @Override
    public Integer call() throws IOException {
        try {
            Route idle = route(true);
            List<Site> sites = PAGES.stream()
                    .map(content ->
                            new Site(content, content.payloads(1).get(), serve(route(false)), serve(route(true))))
                    .toList();
            Markdown.header("Minutes", "Traffic", "Cable, bytes", "Refrain, bytes", "That is");
            for (int window = 0; window < 2; window++) {
                measure(window * minutes + " to " + (window + 1) * minutes, idle, sites);
            }
        } finally {
            labs.forEach(Lab::close);
        }
        return 0;
    }

    private void measure(String title, Route idle, List<Site> sites) throws IOException {
        Map<Route, Long> before = new HashMap<>();
        Stream.concat(Stream.of(idle), sites.stream().flatMap(site -> Stream.of(site.cable(), site.refrain())))
                .forEach(route -> before.put(route, billedBytes(route)));
        Duration window = Duration.ofMinutes(minutes);
        long startNs = System.nanoTime();
        for (long poll = 1; poll <= window.dividedBy(POLL_INTERVAL); poll++) {
            for (Site site : sites) {
                byte[] page = new byte[PAGE_BYTES];
                site.pages().next().get(page);
                fetch(site.cable(), page);
                fetch(site.refrain(), page);
            }
            Await.sleep(POLL_INTERVAL.multipliedBy(poll).minusNanos(System.nanoTime() - startNs));
        }
        ToLongFunction<Route> cost = route -> billedBytes(route) - before.getOrDefault(route, 0L);
        long idleBytes = cost.applyAsLong(idle);
        Markdown.row(
                "%s | none | 0 | %,d | %.1f MB a month",
                title, idleBytes, idleBytes / 1e6 * MONTH.toMinutes() / minutes);
        for (Site site : sites) {
            long cable = cost.applyAsLong(site.cable());
            long refrain = cost.applyAsLong(site.refrain());
            Markdown.row(
                    "%s | %s page | %,d | %,d | %.3f times",
                    title, site.content(), cable, refrain, (double) refrain / cable);
        }
    }

    private Route route(boolean refrain) {
        Lab lab = new Lab();
        labs.add(lab);
        Route route = Route.in(lab);
        Line line = route.line();
        // The kernels' own router solicitations would be counted, and would keep the link from being idle.
        for (Host host : List.of(line.server(), line.a(), line.b(), line.client())) {
            host.run("sysctl -qw net.ipv6.conf.all.disable_ipv6=1 net.ipv6.conf.default.disable_ipv6=1");
        }
        route.link().reshape(LinkShape.of(5, 40), 0);
        if (refrain) {
            Pair.bothWays(line, options.after());
        } else {
            line.bridgePlainly();
        }
        line.awaitPing();
        return route;
    }

    private static Route serve(Route route) {
        Host server = route.line().server();
        server.start(List.of(
                "busybox",
                "httpd",
                "-f",
                "-p",
                Line.SERVER + ":80",
                "-h",
                server.lab().directory().toString()));
        Await.until(() -> !server.run("ss -Htln").isBlank(), () -> "the web server");
        return route;
    }

    private static void fetch(Route route, byte[] page) throws IOException {
        Host client = route.line().client();
        Path copy = client.lab().directory().resolve("copy");
        Files.write(client.lab().directory().resolve("page"), page);
        client.run("curl -fsS --noproxy * -o " + copy + " http://" + Line.SERVER + "/page");
        if (!Arrays.equals(Files.readAllBytes(copy), page)) {
            throw new IOException("the page arrived changed");
        }
    }

    private static long billedBytes(Route route) {
        return route.link().forward().offeredBytes() + route.link().reverse().offeredBytes();
    }
}
