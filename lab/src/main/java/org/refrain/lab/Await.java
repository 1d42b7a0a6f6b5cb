package org.refrain.lab;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for conditions, so that nothing depends on how fast the machine is. */
public final class Await {
    /** Generous, because it only ever runs out when something is broken. */
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final Duration POLL = Duration.ofMillis(20);

    private Await() {}

    /** Returns once the condition holds, or fails with a description made at that time. */
    public static void until(BooleanSupplier condition, Supplier<String> awaited) {
        value(() -> Optional.of(true).filter(unused -> condition.getAsBoolean()), awaited);
    }

    /** Tries again until the attempt has a result. */
    public static <T> T value(Supplier<Optional<T>> attempt, Supplier<String> awaited) {
        long startNs = System.nanoTime();
        while (true) {
            Optional<T> result = attempt.get();
            if (result.isPresent()) {
                return result.get();
            }
            if (System.nanoTime() - startNs > PATIENCE.toNanos()) {
                throw new IllegalStateException("gave up waiting for " + awaited.get());
            }
            sleep(POLL);
        }
    }

    public static void sleep(Duration time) {
        try {
            TimeUnit.NANOSECONDS.sleep(time.toNanos());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }
}
