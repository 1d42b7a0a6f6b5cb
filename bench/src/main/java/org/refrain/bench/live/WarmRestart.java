package org.refrain.bench.live;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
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
    private static final int PROBES = 30;
    private static final int PROBE_BYTES = 2_000_000;
    /** Moves every segment boundary, so that only the rebuilt index of partial repeats can help. */
    private static final int SHIFT_BYTES = 100;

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
            sendProbes(line, 2 * PROBES);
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
        IntStream.range(0, PROBES).forEach(i -> shareOnWan(line, firstSeed + i, 0));
    }

    private static double shareOnWan(Line line, int seed, int shift) {
        byte[] file = Arrays.copyOfRange(Payloads.random(seed, PROBE_BYTES), shift, PROBE_BYTES);
        return Download.wanCost(line, file) / (double) file.length;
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
        awaitSaving(line, "A recent file, sent again", PROBES, 0, startNs);
        awaitSaving(line, "One of the oldest files, shifted by " + SHIFT_BYTES + " bytes", 0, SHIFT_BYTES, startNs);
        awaitSaving(line, "A recent file, shifted by " + SHIFT_BYTES + " bytes", 2 * PROBES, SHIFT_BYTES, startNs);
    }

    private static void awaitSaving(Line line, String label, int firstSeed, int shift, long startNs) {
        double share = shareOnWan(line, firstSeed, shift);
        for (int probe = 1; probe < PROBES && share >= WARM_SHARE; probe++) {
            Await.sleep(PROBE_PAUSE);
            share = shareOnWan(line, firstSeed + probe, shift);
        }
        Markdown.row("%s | %.1f | %.1f", label, secondsSince(startNs), 100 * share);
    }

    private static double secondsSince(long startNs) {
        return (System.nanoTime() - startNs) / 1e9;
    }
}
