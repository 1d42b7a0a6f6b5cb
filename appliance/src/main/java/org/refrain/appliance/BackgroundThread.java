package org.refrain.appliance;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.refrain.appliance.linux.Libc;
import org.refrain.common.Internal;

/** One thread that yields to forwarding. */
@Internal
public final class BackgroundThread {
    private static final int NICENESS = 15;

    private BackgroundThread() {}

    /** Linux ignores Java's thread priorities, but each thread has a niceness. */
    public static Executor start() {
        return Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(
                    () -> {
                        Libc.nice(NICENESS);
                        work.run();
                    },
                    "background");
            thread.setDaemon(true);
            return thread;
        });
    }
}
