package org.refrain.appliance.warmup;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.refrain.common.Failure;
import org.refrain.node.NodeSettings;

/**
 * Sends made-up downloads through a throwaway pair of nodes while a daemon starts. Code that Java has yet to load and
 * compile delays the first frames by tens of milliseconds, and CUBIC takes that for a full link.
 */
public final class WarmUp implements AutoCloseable {
    /** Java compiles a method after 200 calls, and some run only once in several frames. */
    private static final int BURSTS = 54;

    /** Only an old peer needs protocol 1 for long, and it shares the search with protocol 2. */
    private static final int OLD_PROTOCOL_BURSTS = 12;

    /** On a slow or busy machine the daemon starts half warm and not late, and the rest is done meanwhile. */
    private static final long PATIENCE_MILLIS = 400;

    private final CompletableFuture<Boolean> warm = new CompletableFuture<>();
    private volatile boolean closed;

    private WarmUp() {}

    /** Begins on a thread of its own. The settings are those of the real node. */
    public static WarmUp start(NodeSettings settings) {
        WarmUp warmUp = new WarmUp();
        warmUp.warm.completeOnTimeout(false, PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        Thread thread = new Thread(() -> warmUp.run(settings), "warm-up");
        thread.setDaemon(true);
        thread.start();
        return warmUp;
    }

    /** Returns once the code is warm, the time is up, or another thread has called {@link #close}. */
    public void await() {
        warm.join();
    }

    @Override
    public void close() {
        closed = true;
        warm.complete(false);
    }

    private void run(NodeSettings settings) {
        try {
            download(settings, BURSTS);
            if (settings.protocol() > 1 && settings.tunnel() == null) {
                download(settings.withProtocol(1), OLD_PROTOCOL_BURSTS);
            }
        } catch (Failure | LinkageError lacking) {
            // The real node lacks the same memory or library, and says so if it needs it.
        } finally {
            warm.complete(true);
        }
    }

    private void download(NodeSettings settings, int bursts) {
        try (NodePair pair = new NodePair(settings)) {
            for (int burst = 0; burst < bursts && !closed; burst++) {
                pair.carryBurst();
            }
        }
    }
}
