package org.refrain.bench.live;

import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.refrain.bench.Series;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;

/** One way to cross a lossy link, and what it has achieved over its runs. */
final class Entrant {
    enum Way {
        CLEAN("plain, without loss"),
        PLAIN("plain"),
        KCPTUN("kcptun"),
        REFRAIN("Refrain");

        final String title;

        Way(String title) {
            this.title = title;
        }
    }

    final Way way;
    final Series megabits = new Series();
    /** The link's bytes in both directions, for each byte that was delivered. */
    final Series bytesSent = new Series();

    final Series repairShare = new Series();
    final Series callDelaysMs = new Series();

    Entrant(Way way) {
        this.way = way;
    }

    /** Builds a link with new daemons, which therefore know nothing of it. */
    Run prepare(Lab lab, LinkShape shape, long seed, String[] daemonOptions) {
        Route route = Route.in(lab);
        route.use("cubic");
        route.link().reshape(way == Way.CLEAN ? shape.withLoss(0) : shape, seed);
        if (way == Way.REFRAIN) {
            return new Run(route, Pair.bothWays(route.line(), daemonOptions), seed);
        }
        route.line().bridgePlainly();
        return new Run(route, null, seed);
    }

    final class Run {
        private final Route route;
        private final @Nullable Pair pair;
        private final long seed;

        private Run(Route route, @Nullable Pair pair, long seed) {
            this.route = route;
            this.pair = pair;
            this.seed = seed;
        }

        void download(Duration length) {
            Line line = route.line();
            long before = linkBytes();
            try (Download download = Download.endless(
                    line,
                    Content.RANDOM.payloads(seed),
                    way == Way.KCPTUN ? server -> Kcptun.tunnelTo(server, line) : UnaryOperator.identity())) {
                Await.sleep(length);
                megabits.add(download.received() * 8e3 / length.toNanos());
                bytesSent.add((double) (linkBytes() - before) / download.received());
            }
        }

        void call(long packets) {
            callDelaysMs.add(Conversation.hold(route.line(), packets));
        }

        void finish() {
            if (pair != null) {
                Direction sent = pair.a().outbound();
                repairShare.add((double) sent.get(Counter.LOSS_REPAIR_BYTES) / sent.get(Counter.BYTES_OUT));
            }
        }

        private long linkBytes() {
            return route.link().forward().offeredBytes()
                    + route.link().reverse().offeredBytes();
        }
    }
}
