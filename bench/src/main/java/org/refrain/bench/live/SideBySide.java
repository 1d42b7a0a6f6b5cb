package org.refrain.bench.live;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.refrain.lab.Lab;
import org.refrain.lab.Pair;

/** One measurement, taken at the same time across plain bridges and across newly started daemons. */
record SideBySide<T>(T plain, T refrain) {
    static <T> SideBySide<T> measure(DaemonOptions options, Function<Route, T> measurement) {
        try (Lab plainLab = new Lab();
                Lab refrainLab = new Lab()) {
            Route plain = Route.in(plainLab);
            Route refrain = Route.in(refrainLab);
            plain.use("cubic");
            refrain.use("cubic");
            plain.line().bridgePlainly();
            Pair.oneWay(refrain.line(), options.after());
            CompletableFuture<T> baseline =
                    CompletableFuture.supplyAsync(() -> measurement.apply(plain), work -> new Thread(work).start());
            T result = measurement.apply(refrain);
            return new SideBySide<>(baseline.join(), result);
        }
    }
}
