package org.refrain.analyzer;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.refrain.analyzer.traffic.Crossing;

/** Gives each batch to every job, on all cores, while the caller reads the next batch. */
final class BatchWorkers implements AutoCloseable {
    private final ExecutorService threads =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    private final List<CompletableFuture<Void>> running = new ArrayList<>();

    /** Waits for the batch before, so that each job sees its batches in order and on one thread at a time. */
    void start(List<Consumer<List<Crossing>>> jobs, List<Crossing> batch) {
        await();
        for (Consumer<List<Crossing>> job : jobs) {
            running.add(CompletableFuture.runAsync(() -> job.accept(batch), threads));
        }
    }

    /** Throws what a job threw, but only once all have ended: their memory is about to be freed. */
    void await() {
        try {
            CompletableFuture.allOf(running.toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            running.clear();
        }
    }

    @Override
    public void close() {
        threads.shutdown();
        await();
    }
}
