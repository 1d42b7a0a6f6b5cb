package org.refrain.bench.live;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.refrain.bench.Markdown;
import org.refrain.bench.Series;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;
import org.refrain.sim.link.LinkShape;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Sends one payload again and again, kills the far daemon, and watches on the WAN what the near one makes of it. */
@Command(
        name = "failover",
        description = "How soon frames pass unchanged when the peer dies, and shrink on its return.")
public final class Failover implements Runnable {
    private static final byte[] PROBE = Frames.udp(Payloads.random(0, 1000));

    @Option(names = "--runs", description = "Deaths on each link.")
    private int runs = 5;

    @Override
    public void run() {
        Markdown.header(
                "Round trip, ms",
                "Unchanged after kill -9, s: median, worst",
                "Saving after the new process starts, s: median, worst");
        measure(LinkShape.of(20, 40));
        measure(LinkShape.of(5, 600));
    }

    private void measure(LinkShape shape) {
        Series unchanged = new Series();
        Series saving = new Series();
        try (Lab lab = new Lab()) {
            Line line = Line.sites(lab);
            EmulatedLink link = new EmulatedLink(line);
            link.reshape(shape, 0);
            AtomicInteger plainCopies = new AtomicInteger();
            link.forward()
                    .setFault(Fault.watching(frame -> plainCopies.addAndGet(Arrays.equals(frame, PROBE) ? 1 : 0)));
            Pair pair = Pair.oneWay(line);
            try (RawPort server = new RawPort(line.server(), "eth");
                    RawPort client = new RawPort(line.client(), "eth")) {
                probeUntilSaving(server, pair);
                for (int run = 0; run < runs; run++) {
                    // To a station that has not spoken in this session, a frame now and then crosses unchanged anyway.
                    client.send(Frames.turnedRound(PROBE));
                    // Each death falls at another point between two acknowledgements.
                    long deathNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(2000 + 70L * run);
                    probeUntil(server, () -> System.nanoTime() > deathNs);
                    int before = plainCopies.get();
                    pair.b().program().kill();
                    unchanged.add((probeUntil(server, () -> plainCopies.get() > before) - deathNs) / 1e9);
                    long returnNs = System.nanoTime();
                    pair.b().startAgain();
                    saving.add((probeUntilSaving(server, pair) - returnNs) / 1e9);
                }
            }
        }
        Markdown.row(
                "%d | %.2f, %.2f | %.2f, %.2f",
                shape.roundTrip().toMillis(),
                unchanged.median(),
                unchanged.quantile(1),
                saving.median(),
                saving.quantile(1));
    }

    private static long probeUntilSaving(RawPort server, Pair pair) {
        Direction before = pair.a().outbound();
        return probeUntil(server, () -> pair.a().outbound().since(before, Counter.HITS) > 0);
    }

    /** Returns the time at which the condition was seen to hold. */
    private static long probeUntil(RawPort server, BooleanSupplier condition) {
        Await.until(
                () -> {
                    server.send(PROBE);
                    return condition.getAsBoolean();
                },
                () -> "the compressor to change its ways");
        return System.nanoTime();
    }
}
