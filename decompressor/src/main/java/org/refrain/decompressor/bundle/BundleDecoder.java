package org.refrain.decompressor.bundle;

import java.util.function.UnaryOperator;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.bundle.Settlement;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.decompressor.LinkReceiver;
import org.refrain.decompressor.PayloadStore;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;

/**
 * Takes the bundles of one link. Each goes through the {@link Rebuilder}, its payloads into the dictionary, and its frames
 * by way of {@link FlowOrder} to the LAN. One that lacks a payload waits in {@link HeldBundles}.
 */
public final class BundleDecoder implements LinkReceiver {
    /** With the round trips below, longer than the sender tries to repair a bundle. */
    private static final long MIN_PATIENCE_NS = 1500 * Moment.MILLISECOND;

    private static final int PATIENCE_ROUND_TRIPS = 6;

    private final PayloadStore store;
    private final UnaryOperator<Frame> retag;
    private final Counters counters;
    private final HeaderDecoder headers = new HeaderDecoder();
    private final ArrivedBundle arrived = new ArrivedBundle();
    private final Rebuilder rebuilder;
    private final FlowOrder order;
    private final HeldBundles held;
    private boolean takenOver;

    /** {@code retag} gives a rebuilt frame the VLAN tags that it would have arrived with. */
    public BundleDecoder(
            PayloadStore store,
            byte[] secret,
            Settlement settlement,
            UnaryOperator<Frame> retag,
            FrameSink lan,
            Counters counters,
            int bufferBytes) {
        this.store = store;
        this.retag = retag;
        this.counters = counters;
        rebuilder = new Rebuilder(store, secret);
        order = new FlowOrder(settlement, lan, counters, bufferBytes);
        held = new HeldBundles(store, settlement, counters, bufferBytes);
    }

    public void onBundle(long number, byte[] bytes, int from, int to, boolean repaired, long nowNs) {
        takenOver = true;
        arrived.repaired = repaired;
        Rebuilder.Outcome outcome =
                arrived.read(number, bytes, from, to, headers) ? attempt(arrived, nowNs) : Rebuilder.Outcome.MALFORMED;
        if (outcome == Rebuilder.Outcome.MALFORMED) {
            counters.increment(Counter.DROP_MALFORMED);
            return;
        }
        counters.add(Counter.FRAMES_IN, arrived.count);
        if (outcome == Rebuilder.Outcome.REBUILT) {
            for (int i = 0; i < arrived.count; i++) {
                order.deliver(arrived, i, retag.apply(rebuilder.frame(i)), patienceNs(), nowNs);
            }
        } else if (held.hasRoom() && order.hasRoomFor(arrived.count, Bundles.MAX_TOTAL_BYTES)) {
            HeldBundles.Held waiting = new HeldBundles.Held(arrived.detach(), nowNs + patienceNs());
            for (int i = 0; i < waiting.bundle.count; i++) {
                waiting.places.add(
                        order.reserve(waiting.bundle, i, rebuilder.outline(waiting.bundle, i), patienceNs(), nowNs));
            }
            held.hold(waiting, outcome, rebuilder.sources(), nowNs);
        } else {
            counters.add(Counter.DROP_HOLD_FULL, arrived.count);
        }
    }

    /**
     * Lets go all that need wait no longer, and returns when to be called again. Call it after each datagram too, but never
     * between two bundles of one.
     */
    public long onTick(long nowNs) {
        for (HeldBundles.Held ready = held.nextReady(); ready != null; ready = held.nextReady()) {
            retry(ready, nowNs);
        }
        return Math.min(held.onTick(nowNs), order.release(nowNs));
    }

    /** The link has ended: nothing more will come to wait for. */
    public void finish() {
        held.giveUpAll();
        order.release(Half.NEVER);
    }

    @Override
    public boolean hasTakenOver() {
        return takenOver;
    }

    @Override
    public boolean holdsBack(Frame frame) {
        return order.holdsBack(frame);
    }

    @Override
    public void onRepaired(int name) {
        held.onStored(name);
    }

    @Override
    public void onGone(int name) {
        held.onGone(name);
    }

    @Override
    public int heldFrames() {
        return order.size();
    }

    private void retry(HeldBundles.Held waiting, long nowNs) {
        Rebuilder.Outcome outcome = attempt(waiting.bundle, nowNs);
        if (outcome != Rebuilder.Outcome.REBUILT) {
            held.hold(waiting, outcome, rebuilder.sources(), nowNs);
            return;
        }
        held.remove(waiting);
        for (int i = 0; i < waiting.bundle.count; i++) {
            waiting.places.get(i).fill(retag.apply(rebuilder.frame(i)));
        }
    }

    private Rebuilder.Outcome attempt(ArrivedBundle bundle, long nowNs) {
        Rebuilder.Outcome outcome = rebuilder.rebuild(bundle);
        if (outcome == Rebuilder.Outcome.WRONG) {
            counters.increment(Counter.CHECK_FAILURES);
        } else if (outcome == Rebuilder.Outcome.REBUILT) {
            rebuilder.savings().addTo(counters, bundle.wholeBytes);
            for (int i = 0; i < bundle.count; i++) {
                learn(bundle.headers.get(i), rebuilder.frame(i), nowNs);
            }
        }
        return outcome;
    }

    private void learn(RecordedHeader header, Frame frame, long nowNs) {
        counters.add(Counter.PAYLOADS, (header.callerBits() & (Bundles.STORE | Bundles.HAS_RUNS)) == 0 ? 0 : 1);
        if ((header.callerBits() & Bundles.STORE) != 0) {
            int start = header.coveredBytes();
            held.onStored(store.store(frame.bytes(), start, header.payloadEnd() - start, nowNs));
        }
    }

    private long patienceNs() {
        return MIN_PATIENCE_NS + PATIENCE_ROUND_TRIPS * store.roundTripNs();
    }
}
