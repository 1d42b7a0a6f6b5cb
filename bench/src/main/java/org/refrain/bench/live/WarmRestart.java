package org.refrain.bench.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.refrain.bench.Markdown;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Fills stored dictionaries, stops both daemons, has the kernel forget the files as a reboot would, and starts again.
 * Each probe is a file that was sent just once before the restart, so only the stored dictionary can shrink it.
 */
@Command(name = "restart", description = "How soon forwarding and savings return after a restart with --state-dir.")
public final class WarmRestart implements Runnable {
    private static final int PROBES = 40;
    private static final int PROBE_BYTES = 2_000_000;
    private static final Duration PROBE_PAUSE = Duration.ofMillis(400);
    private static final double WARM_SHARE = 0.15;

    @Option(names = "--dictionary", description = "Size of each dictionary. The disk must hold 2.2 times as much.")
    private String dictionary = "2G";

    @Override
    public void run() {
        try (Lab lab = new Lab()) {
            Line line = Line.direct(lab);
            Pair pair = new Pair(start(line.a(), "compressor"), start(line.b(), "decompressor"));
            pair.awaitUp();
            long capacity = pair.a().outbound().get(Counter.DICTIONARY_CAPACITY_BYTES);
            sendProbes(line, 0);
            try (Download filler = new Download(line, Line.SERVER, Content.RANDOM.payloads(-1), capacity * 4 / 5)) {
                filler.awaitEnd();
            }
            sendProbes(line, PROBES);
            long used = pair.a().outbound().get(Counter.DICTIONARY_USED_BYTES);
            System.out.println(Units.formatBytes(used) + " of the dictionary is in use.");
            reboot(line, pair);
            measure(line, pair);
        }
    }

    private Daemon start(Host box, String role) {
        return Daemon.start(
                box,
                role,
                "--dictionary",
                dictionary,
                "--state-dir",
                stateOf(box).toString());
    }

    private static Path stateOf(Host box) {
        return box.lab().directory().resolve("state-" + box.role());
    }

    private static void sendProbes(Line line, int firstSeed) {
        IntStream.range(0, PROBES).forEach(i -> shareOnWan(line, firstSeed + i));
    }

    private static double shareOnWan(Line line, int seed) {
        return Download.wanCost(line, Payloads.random(seed, PROBE_BYTES)) / (double) PROBE_BYTES;
    }

    private static void reboot(Line line, Pair pair) {
        pair.a().program().terminate();
        pair.b().program().terminate();
        for (Host box : List.of(line.a(), line.b())) {
            box.shell("for file in " + stateOf(box) + "/*; do sync $file; dd if=$file iflag=nocache count=0; done");
        }
    }

    private static void measure(Line line, Pair pair) {
        long startNs = System.nanoTime();
        pair.a().startAgain();
        pair.b().startAgain();
        pair.awaitUp();
        Markdown.header("After the start of both daemons", "Seconds", "Cost on the WAN, % of the file");
        Markdown.row("Forwarding, and the peers have met | %.1f |", secondsSince(startNs));
        Map<String, Integer> cold = new LinkedHashMap<>();
        cold.put("newest", PROBES);
        cold.put("oldest", 0);
        for (int probe = 0; probe < PROBES && !cold.isEmpty(); probe++) {
            for (String age : List.copyOf(cold.keySet())) {
                double share = shareOnWan(line, cold.getOrDefault(age, 0) + probe);
                if (share < WARM_SHARE) {
                    Markdown.row(
                            "One of the %s files has crossed | %.1f | %.1f", age, secondsSince(startNs), 100 * share);
                    cold.remove(age);
                }
            }
            Await.sleep(PROBE_PAUSE);
        }
        cold.keySet()
                .forEach(age -> Markdown.row("The %s files were still unknown | %.1f |", age, secondsSince(startNs)));
    }

    private static double secondsSince(long startNs) {
        return (System.nanoTime() - startNs) / 1e9;
    }
}
