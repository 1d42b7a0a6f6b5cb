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
import org.refrain.lab.LinkShape;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;

/** Two equal links under one condition, one with plain bridges and one with Refrain, that download side by side. */
final class Race {
    private static final AtomicLong CONTENT_SEEDS = new AtomicLong();

    private final Condition condition;
    private final Route plain;
    private final Route refrain;
    private final Pair pair;

    Race(Condition condition, Lab plainLab, Lab refrainLab, String[] daemonOptions) {
        this.condition = condition;
        plain = Route.in(plainLab, condition.congestionControl());
        plain.line().bridgePlainly();
        refrain = Route.in(refrainLab, condition.congestionControl());
        pair = Pair.oneWay(refrain.line(), daemonOptions);
    }

    /** Gets the daemons' code compiled, which on a link in service happened long ago. */
    void warmUp() {
        fetch(Content.TEXT, 15_000_000);
    }

    Cell run(Content content, int runs, Duration length) {
        if (content == Content.REPEATED) {
            refrain.link().reshape(LinkShape.IDEAL, 0);
            fetch(content, Content.REPEATED_BYTES);
        }
        Cell cell = new Cell(condition, content);
        for (int run = 0; run < runs; run++) {
            long seed = CONTENT_SEEDS.incrementAndGet();
            Cell.Meters before = Cell.Meters.read(pair, refrain.link().forward());
            CompletableFuture<Void> baseline = CompletableFuture.runAsync(
                    () -> download(plain, content, seed, length, cell.plainMegabits, cell.plainPauseSeconds),
                    work -> new Thread(work).start());
            download(refrain, content, seed, length, cell.refrainMegabits, cell.refrainPauseSeconds);
            baseline.join();
            cell.account(before, Cell.Meters.read(pair, refrain.link().forward()));
        }
        return cell;
    }

    private void fetch(Content content, long length) {
        Supplier<Payloads> payloads = content.payloads(CONTENT_SEEDS.incrementAndGet());
        try (Download download = new Download(refrain.line(), Line.SERVER, payloads, length)) {
            download.awaitEnd();
        }
    }

    private void download(Route route, Content content, long seed, Duration length, Series megabits, Series pauses) {
        route.link().reshape(condition.shape(), seed);
        try (Download download = Download.endless(route.line(), content.payloads(seed))) {
            Await.sleep(length);
            megabits.add(download.received() * 8e3 / length.toNanos());
            pauses.add(download.longestPause().toMillis() / 1e3);
        }
        // The link's queue drains, and the last repairs are made.
        Await.sleep(condition.shape().roundTrip().multipliedBy(3).plusMillis(200));
    }
}
