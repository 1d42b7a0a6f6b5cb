package org.refrain.bench.live;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.refrain.bench.Series;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;

/** Two equal links, one with plain bridges and one with Refrain, that download side by side. */
final class Race {
    private static final AtomicLong CONTENT_SEEDS = new AtomicLong();

    private final Route plain;
    private final Route refrain;
    private final Pair pair;

    Race(Lab plainLab, Lab refrainLab, String[] daemonOptions) {
        plain = Route.in(plainLab);
        plain.line().bridgePlainly();
        refrain = Route.in(refrainLab);
        pair = Pair.oneWay(refrain.line(), daemonOptions);
    }

    /** Gets the daemons' code compiled, as on a link in service. */
    void warmUp(long textBytes) {
        fetch(Content.TEXT, textBytes);
    }

    void run(Cell cell, int runs, Duration length) {
        Condition condition = cell.condition;
        Content content = cell.content;
        if (content == Content.REPEATED) {
            // Sent once for certain, and at the same distance, so that the daemons' timers stay as they are.
            refrain.use("bbr");
            refrain.link().reshape(condition.shape().withLoss(0), 0);
            fetch(content, Content.REPEATED_BYTES);
        }
        plain.use(condition.congestionControl());
        refrain.use(condition.congestionControl());
        for (int run = 0; run < runs; run++) {
            long seed = CONTENT_SEEDS.incrementAndGet();
            Cell.Meters before = Cell.Meters.read(pair, refrain.link().forward());
            CompletableFuture<Void> baseline = CompletableFuture.runAsync(
                    () -> download(plain, cell, seed, length, cell.plainMegabits, cell.plainPauseSeconds),
                    work -> new Thread(work).start());
            download(refrain, cell, seed, length, cell.refrainMegabits, cell.refrainPauseSeconds);
            baseline.join();
            cell.account(before, Cell.Meters.read(pair, refrain.link().forward()));
        }
    }

    private void fetch(Content content, long length) {
        Supplier<Payloads> payloads = content.payloads(CONTENT_SEEDS.incrementAndGet());
        try (Download download = new Download(refrain.line(), Line.SERVER, payloads, length)) {
            download.awaitEnd();
        }
    }

    private void download(Route route, Cell cell, long seed, Duration length, Series megabits, Series pauses) {
        route.link().reshape(cell.condition.shape(), seed);
        try (Download download = Download.endless(route.line(), cell.content.payloads(seed))) {
            Await.sleep(length);
            megabits.add(download.received() * 8e3 / length.toNanos());
            pauses.add(download.longestPause().toMillis() / 1e3);
        }
        // The link's queue drains, and the last repairs are made.
        Await.sleep(cell.condition.shape().roundTrip().multipliedBy(3).plusMillis(200));
    }
}
