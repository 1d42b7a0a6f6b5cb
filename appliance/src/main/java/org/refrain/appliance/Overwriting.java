package org.refrain.appliance;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;

/** Overwrites the dictionaries on a thread of its own, while the forwarding thread passes frames unchanged. */
final class Overwriting implements AutoCloseable {
    private final Forwarder forwarder;
    private final DictionaryStore store;
    private volatile CompletableFuture<Boolean> outcome = CompletableFuture.completedFuture(true);
    private @Nullable Thread thread;
    private boolean closed;

    Overwriting(Forwarder forwarder, DictionaryStore store) {
        this.forwarder = forwarder;
        this.store = store;
    }

    /** Joins the pass that is under way, if there is one: nothing has been stored since it began. */
    synchronized Future<?> start() {
        if (closed) {
            throw new Failure("the daemon is stopping", "start it, and run this again");
        }
        if (outcome.isDone()) {
            outcome = new CompletableFuture<>();
            thread = new Thread(this::run, "overwrite");
            thread.setDaemon(true);
            thread.start();
        }
        return outcome;
    }

    void addWarnings(List<String> warnings) {
        if (!outcome.isDone()) {
            warnings.add(
                    "the dictionaries are being overwritten, so until that is done frames pass unchanged, or in a tunnel not at all");
        }
    }

    private void run() {
        try {
            try {
                forwarder.suspendSessions();
                store.overwrite();
            } finally {
                forwarder.resumeSessions();
            }
            outcome.complete(true);
        } catch (IOException e) {
            outcome.completeExceptionally(new Failure(
                    "cannot overwrite the dictionaries (" + FileFailure.reason(e) + ")",
                    "mend that, and run this again"));
        } catch (RuntimeException | InternalError e) {
            // A mapped page that the disk cannot read is an InternalError.
            outcome.completeExceptionally(e);
        }
    }

    /** Returns once the dictionaries are left alone, and may be freed. */
    @Override
    public synchronized void close() {
        closed = true;
        if (thread != null) {
            thread.interrupt();
            outcome.exceptionally(failure -> false).join();
        }
    }
}
