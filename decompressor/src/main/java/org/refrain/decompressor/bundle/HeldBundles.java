package org.refrain.decompressor.bundle;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Settlement;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.decompressor.PayloadStore;

/**
 * The bundles that wait for payloads. As a rule those are in an earlier bundle that the link is still repairing, so the
 * compressor is asked only once all earlier bundles are settled.
 */
final class HeldBundles {
    private static final int MAX_ASKS = 4;
    private static final long MIN_PATIENCE_NS = 30 * Moment.MILLISECOND;
    private static final long MIN_HOLD_NS = Moment.SECOND;
    // About what the bookkeeping takes. A frame or a name costs a peer only a few bytes, so each must be charged.
    private static final int BYTES_PER_BUNDLE = 2048;
    private static final int BYTES_PER_FRAME = 256;
    private static final int BYTES_PER_NAME = 320;

    /** One bundle, with its frames' places. */
    static final class Held {
        final ArrivedBundle bundle;
        final List<FlowOrder.Place> places = new ArrayList<>();
        private final Set<Integer> lacking = new LinkedHashSet<>();
        private long deadlineNs;
        private long nextAskNs;
        /** Whether all earlier bundles were settled at its last attempt. */
        private boolean due;

        private boolean failedCheck;
        private int asks;

        Held(ArrivedBundle bundle, long deadlineNs) {
            this.bundle = bundle;
            this.deadlineNs = deadlineNs;
        }

        private int bytesWithoutNames() {
            return BYTES_PER_BUNDLE + BYTES_PER_FRAME * bundle.count + bundle.wholeBytes;
        }
    }

    private final PayloadStore store;
    private final Settlement settlement;
    private final Counters counters;
    private final int maxBytes;
    private final NavigableMap<Long, Held> held = new TreeMap<>();
    private final Map<Integer, Set<Held>> wanting = new HashMap<>();
    private final NavigableMap<Long, Held> ready = new TreeMap<>();
    private int bytes;
    private long sweptBelow;
    private long nextSweepNs = Half.NEVER;

    HeldBundles(PayloadStore store, Settlement settlement, Counters counters, int maxBytes) {
        this.maxBytes = maxBytes;
        this.store = store;
        this.settlement = settlement;
        this.counters = counters;
    }

    /** Takes a bundle that the rebuilder has just failed on, for the first time or again. */
    void hold(Held bundle, Rebuilder.Outcome outcome, Sources sources, long nowNs) {
        boolean wrong = outcome == Rebuilder.Outcome.WRONG;
        if (outcome == Rebuilder.Outcome.MALFORMED || (wrong && bundle.failedCheck)) {
            giveUp(bundle);
            return;
        }
        if (held.put(bundle.bundle.number, bundle) == null) {
            bytes += bundle.bytesWithoutNames();
        }
        nextSweepNs = Math.min(nextSweepNs, nowNs + patienceNs() / 4);
        if (!bundle.due && settlement.settledBelow() >= bundle.bundle.number) {
            bundle.due = true;
            bundle.deadlineNs = nowNs + Math.max(MIN_HOLD_NS, (MAX_ASKS + 1) * patienceNs());
            // What a later one lacks may well be in the first, which one round of repair will free.
            bundle.nextAskNs = nowNs + (held.firstKey() == bundle.bundle.number ? 0 : patienceNs());
        }
        if (!wrong) {
            await(bundle, sources.missing());
        } else if (bundle.due) {
            bundle.failedCheck = true;
            List<Integer> damaged =
                    sources.all().stream().filter(name -> !store.isIntact(name)).toList();
            await(bundle, damaged.isEmpty() ? sources.all() : damaged);
        }
        if (bundle.due && bundle.nextAskNs <= nowNs) {
            nextSweepNs = nowNs;
        }
    }

    boolean hasRoom() {
        return bytes < maxBytes;
    }

    void onStored(int name) {
        Set<Held> waiters = wanting.isEmpty() ? null : wanting.remove(name);
        if (waiters != null) {
            for (Held bundle : waiters) {
                bundle.lacking.remove(name);
                bytes -= BYTES_PER_NAME;
                if (bundle.lacking.isEmpty()) {
                    ready.put(bundle.bundle.number, bundle);
                }
            }
        }
    }

    void onGone(int name) {
        List.copyOf(wanting.getOrDefault(name, Set.of())).forEach(this::giveUp);
    }

    /** The oldest bundle that is worth another attempt, after which it must be held again or removed. */
    @Nullable
    Held nextReady() {
        if (held.isEmpty()) {
            return null;
        }
        if (sweptBelow <= settlement.settledBelow()) {
            for (Held bundle : held.subMap(sweptBelow, true, settlement.settledBelow(), true)
                    .values()) {
                if (!bundle.due) {
                    ready.put(bundle.bundle.number, bundle);
                }
            }
            sweptBelow = settlement.settledBelow() + 1;
        }
        return ready.isEmpty() ? null : ready.pollFirstEntry().getValue();
    }

    void remove(Held bundle) {
        if (held.remove(bundle.bundle.number) != null) {
            bytes -= bundle.bytesWithoutNames();
        }
        ready.remove(bundle.bundle.number);
        stopAwaiting(bundle);
    }

    /** Asks for what is due, gives up what has waited too long, and returns when to be called again. */
    long onTick(long nowNs) {
        if (nextSweepNs > nowNs) {
            return nextSweepNs;
        }
        Set<Integer> toAsk = new LinkedHashSet<>();
        for (Held bundle : List.copyOf(held.values())) {
            if (bundle.deadlineNs <= nowNs) {
                giveUp(bundle);
            } else if (bundle.due && bundle.nextAskNs <= nowNs && bundle.asks < MAX_ASKS) {
                bundle.asks++;
                bundle.nextAskNs = nowNs + patienceNs();
                toAsk.addAll(bundle.lacking);
            }
        }
        store.reject(List.copyOf(toAsk), nowNs);
        nextSweepNs = held.isEmpty() ? Half.NEVER : nowNs + patienceNs() / 4;
        return nextSweepNs;
    }

    void giveUpAll() {
        List.copyOf(held.values()).forEach(this::giveUp);
    }

    private void giveUp(Held bundle) {
        remove(bundle);
        counters.add(Counter.DROP_UNRECOVERED, bundle.places.size());
        bundle.places.forEach(place -> place.fill(null));
    }

    private void await(Held bundle, List<Integer> names) {
        boolean grows = names.size() > bundle.lacking.size();
        stopAwaiting(bundle);
        if (grows && bytes + BYTES_PER_NAME * names.size() > maxBytes) {
            giveUp(bundle);
            return;
        }
        bundle.lacking.addAll(names);
        bytes += BYTES_PER_NAME * bundle.lacking.size();
        names.forEach(name ->
                wanting.computeIfAbsent(name, key -> new LinkedHashSet<>()).add(bundle));
    }

    private void stopAwaiting(Held bundle) {
        for (int name : bundle.lacking) {
            wanting.computeIfPresent(
                    name, (key, waiters) -> waiters.remove(bundle) && waiters.isEmpty() ? null : waiters);
        }
        bytes -= BYTES_PER_NAME * bundle.lacking.size();
        bundle.lacking.clear();
    }

    /** How long an answer may take. */
    private long patienceNs() {
        return store.roundTripNs() * 5 / 4 + MIN_PATIENCE_NS;
    }
}
