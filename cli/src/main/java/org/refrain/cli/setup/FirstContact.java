package org.refrain.cli.setup;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.refrain.appliance.status.Health;

/** Whether a link that has just started comes up. Only the daemons' own handshake compares all of their settings. */
final class FirstContact {
    static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final Duration PAUSE = Duration.ofMillis(200);

    private FirstContact() {}

    /** Returns as soon as the link is up, and otherwise with why it is not. */
    static Health await(Supplier<Health> daemon, Duration patience) {
        long endNs = System.nanoTime() + patience.toNanos();
        Health health = daemon.get();
        while (health.level() == Health.Level.DOWN && System.nanoTime() < endNs) {
            LockSupport.parkNanos(PAUSE.toNanos());
            health = daemon.get();
        }
        return health;
    }
}
