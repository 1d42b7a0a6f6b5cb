package org.refrain.appliance.hub;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.link.Moment;
import org.refrain.node.Node;

/** A spoke's claim on the budget, and the node that it pays for. The node is made when the spoke calls. */
final class Seat {
    private static final long RETRY_NS = Moment.SECOND;
    /** A site that is away for less finds its node as it left it. */
    private static final long HELD_NS = 30 * Moment.SECOND;

    private record Occupant(Node node, DictionaryStore store, int seats) {}

    private final Commons commons;
    private final @Nullable Path folder;
    private final Function<DictionaryStore, Node> newNode;
    private final Runnable onBuilt;
    private final Moment refused = new Moment();
    private final Moment left = new Moment();
    private @Nullable CompletableFuture<Occupant> coming;
    private @Nullable Occupant occupant;
    private String refusal = "";

    /** Both functions are called on the builder's thread. */
    Seat(Commons commons, @Nullable Path folder, Function<DictionaryStore, Node> newNode, Runnable onBuilt) {
        this.commons = commons;
        this.folder = folder;
        this.newNode = newNode;
        this.onBuilt = onBuilt;
    }

    @Nullable
    Node node() {
        return occupant == null ? null : occupant.node;
    }

    boolean isBuilding() {
        return coming != null;
    }

    /** For a spoke that has a session. Returns when it next wants a call. */
    long whilePresent(long nowNs) {
        left.forget();
        if (occupant == null && coming == null && !refused.isWithin(RETRY_NS, nowNs)) {
            if (commons.budget().take(1, nowNs)) {
                CompletableFuture<Occupant> built = new CompletableFuture<>();
                commons.builder().execute(() -> buildInto(built));
                coming = built;
            } else {
                refuse(noRoom(), nowNs);
            }
        }
        return occupant == null && coming == null ? refused.plus(RETRY_NS, nowNs) : Scheduler.NEVER;
    }

    /** Dictionaries that are only in memory would be lost, so they stay until another spoke needs the room. */
    boolean mayBeVacated(long nowNs) {
        left.markFirst(nowNs);
        refusal = "";
        return occupant != null
                && left.isOlderThan(HELD_NS, nowNs)
                && ((folder != null && occupant.seats == 1) || commons.budget().isWanted(nowNs));
    }

    /** Takes over a node that the builder has finished, and returns whether there was one. */
    boolean takeBuilt(long nowNs) {
        CompletableFuture<Occupant> built = coming;
        if (built == null || !built.isDone()) {
            return false;
        }
        coming = null;
        try {
            occupant = built.join();
            refusal = "";
        } catch (CompletionException e) {
            commons.budget().give(1);
            refuse(e.getCause() instanceof Failure failure ? failure.getMessage() : e.getMessage(), nowNs);
        }
        return occupant != null;
    }

    /** No new node is made for a while. */
    void refuse(@Nullable String why, long nowNs) {
        refusal = String.valueOf(why);
        refused.mark(nowNs);
    }

    void vacate() {
        Occupant leaving = occupant;
        CompletableFuture<Occupant> unfinished = coming;
        occupant = null;
        coming = null;
        commons.builder().execute(() -> {
            if (leaving != null) {
                close(leaving);
            } else if (unfinished != null && unfinished.isCompletedExceptionally()) {
                commons.budget().give(1);
            } else if (unfinished != null) {
                close(unfinished.join());
            }
        });
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(occupant == null ? List.of() : occupant.store.warnings());
        if (!refusal.isEmpty()) {
            warnings.add(refusal);
        }
        return warnings;
    }

    private String noRoom() {
        return "it is turned away, as " + commons.budget().limit() + "; "
                + commons.budget().cure();
    }

    private void buildInto(CompletableFuture<Occupant> built) {
        try {
            built.complete(build());
        } catch (RuntimeException | InternalError failure) {
            // A mapped page that the disk cannot read is an InternalError.
            built.completeExceptionally(failure);
        }
        onBuilt.run();
    }

    private Occupant build() {
        DictionaryStore store =
                new DictionaryStore(folder, commons.settings().dictionaryBytes(), commons.journal()::warn);
        Node node;
        try {
            node = newNode.apply(store);
        } catch (RuntimeException | InternalError failure) {
            unlock(store);
            throw failure;
        }
        int more = store.warnings().isEmpty() ? 0 : commons.budget().seatsForDictionaries();
        if (!commons.budget().take(more, System.nanoTime())) {
            close(new Occupant(node, store, 0));
            throw store.tooLargeForMemory();
        }
        return new Occupant(node, store, 1 + more);
    }

    private void close(Occupant leaving) {
        try {
            leaving.node.close();
        } finally {
            unlock(leaving.store);
            commons.budget().give(leaving.seats);
        }
    }

    private void unlock(DictionaryStore store) {
        try {
            store.close();
        } catch (IOException e) {
            commons.journal().warn("cannot unlock " + folder + ": " + FileFailure.reason(e));
        }
    }
}
