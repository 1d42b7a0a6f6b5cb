package org.refrain.decompressor.bundle;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.bundle.Settlement;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.frame.Layout;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.decompressor.header.RecordedHeader;

/**
 * The way out to the LAN. A frame waits while an earlier one of its own flow is being repaired, and no longer than its
 * class can afford.
 */
final class FlowOrder {
    private static final long TIMELY_WAIT_NS = 70 * Moment.MILLISECOND;
    private static final int MAX_FRAMES = 1 << 15;

    /** A frame's place in its flow. */
    static final class Place {
        private final ArrivedBundle.Order order;
        private final int bits;
        private final int length;
        private final long deadlineNs;
        /** Null until its bundle is rebuilt, and for good if it is not. */
        private @Nullable Frame frame;

        private boolean reserved;

        private Place(ArrivedBundle.Order order, int bits, int length, long deadlineNs) {
            this.order = order;
            this.bits = bits;
            this.length = length;
            this.deadlineNs = deadlineNs;
        }

        /** Takes the frame that this place was reserved for, or null if it is lost. */
        void fill(@Nullable Frame rebuilt) {
            frame = rebuilt == null ? null : new Frame(rebuilt.length()).set(rebuilt);
            reserved = false;
        }
    }

    private final Settlement settlement;
    private final FrameSink lan;
    private final Counters counters;
    private final int maxBytes;
    private final Layout layout = new Layout();
    /** The flows that have frames waiting, each in the order of its bundles. */
    private final Map<Integer, Deque<Place>> flows = new LinkedHashMap<>();
    /** The latest bundle from which a frame of each flow has left. */
    private final long[] overtakers = new long[Bundles.FLOW_SLOTS];

    private int frames;
    private int bytes;

    FlowOrder(Settlement settlement, FrameSink lan, Counters counters, int maxBytes) {
        this.maxBytes = maxBytes;
        this.settlement = settlement;
        this.lan = lan;
        this.counters = counters;
    }

    void deliver(ArrivedBundle bundle, int index, Frame frame, long patienceNs, long nowNs) {
        int slot = slotOf(frame);
        int bits = bundle.headers.get(index).callerBits();
        if (frames == 0 && settlement.settledBelow() >= bundle.number) {
            // Even a bundle that was given up may yet be rebuilt from a sum that is under way.
            emitInTurn(slot, bundle.number, bits, bundle.repaired, frame);
            return;
        }
        Deque<Place> flow = flows.get(slot);
        boolean first = flow == null || flow.getFirst().order.bundle() > bundle.number;
        if (first && ((bits & Bundles.FOLLOWS) == 0 || bundle.predecessors.areSettled(settlement))) {
            emitInTurn(slot, bundle.number, bits, bundle.repaired, frame);
        } else if (hasRoomFor(1, frame.length())) {
            add(bundle, index, slot, patienceNs, nowNs).fill(frame);
        } else {
            // Out of order is better than lost.
            flush(slot);
            emitInTurn(slot, bundle.number, bits, bundle.repaired, frame);
        }
    }

    boolean hasRoomFor(int moreFrames, int moreBytes) {
        return frames + moreFrames <= MAX_FRAMES && bytes + moreBytes <= maxBytes;
    }

    /** Keeps the place of a frame that cannot be rebuilt yet. It must be filled. */
    Place reserve(ArrivedBundle bundle, int index, Frame outline, long patienceNs, long nowNs) {
        Place place = add(bundle, index, slotOf(outline), patienceNs, nowNs);
        place.reserved = true;
        return place;
    }

    /**
     * Takes a frame that crossed unchanged, and returns whether it must wait. The link will repair nothing of its flow any
     * more, but an earlier frame may still lack its payload.
     */
    boolean holdsBack(Frame frame) {
        if (frames == 0) {
            return false;
        }
        int slot = slotOf(frame);
        flush(slot);
        Deque<Place> flow = flows.get(slot);
        if (flow == null || !hasRoomFor(1, frame.length())) {
            return false;
        }
        Place place = new Place(flow.getLast().order, 0, frame.length(), 0);
        place.fill(frame);
        flow.addLast(place);
        onHeld(place);
        return true;
    }

    /** Lets go all that need wait no longer, and returns when the next will have waited too long. */
    long release(long nowNs) {
        long nextNs = Half.NEVER;
        if (frames == 0) {
            return nextNs;
        }
        for (Iterator<Map.Entry<Integer, Deque<Place>>> each = flows.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<Integer, Deque<Place>> flow = each.next();
            nextNs = Math.min(nextNs, release(flow.getKey(), flow.getValue(), nowNs));
            if (flow.getValue().isEmpty()) {
                each.remove();
            }
        }
        return nextNs;
    }

    int size() {
        return frames;
    }

    private long release(int slot, Deque<Place> flow, long nowNs) {
        while (!flow.isEmpty() && !flow.getFirst().reserved) {
            Place place = flow.getFirst();
            boolean follows = (place.bits & Bundles.FOLLOWS) != 0;
            if (follows
                    && place.deadlineNs > nowNs
                    && !place.order.predecessors().areSettled(settlement)) {
                return place.deadlineNs;
            }
            flow.removeFirst();
            frames--;
            bytes -= place.length;
            if (place.frame != null) {
                emitInTurn(slot, place.order.bundle(), place.bits, place.order.repaired(), place.frame);
            }
        }
        return Half.NEVER;
    }

    private void flush(int slot) {
        Deque<Place> flow = flows.get(slot);
        if (flow != null) {
            release(slot, flow, Half.NEVER);
            if (flow.isEmpty()) {
                flows.remove(slot);
            }
        }
    }

    private Place add(ArrivedBundle bundle, int index, int slot, long patienceNs, long nowNs) {
        RecordedHeader header = bundle.headers.get(index);
        boolean timely = (header.callerBits() & Bundles.DISPOSABLE) != 0 && header.payloadEnd() > header.coveredBytes();
        long deadlineNs = nowNs + (timely ? TIMELY_WAIT_NS : patienceNs);
        Place place = new Place(bundle.order(), header.callerBits(), header.frameLength(), deadlineNs);
        insert(flows.computeIfAbsent(slot, key -> new ArrayDeque<>()), place);
        onHeld(place);
        return place;
    }

    private void onHeld(Place place) {
        frames++;
        bytes += place.length;
        counters.increment(Counter.FRAMES_HELD);
    }

    private static void insert(Deque<Place> flow, Place place) {
        Deque<Place> later = new ArrayDeque<>(0);
        while (!flow.isEmpty() && flow.getLast().order.bundle() > place.order.bundle()) {
            later.push(flow.removeLast());
        }
        flow.addLast(place);
        flow.addAll(later);
    }

    private void emitInTurn(int slot, long bundle, int bits, boolean repaired, Frame frame) {
        if (repaired && (bits & Bundles.DISPOSABLE) != 0 && overtakers[slot] > bundle) {
            counters.increment(Counter.DROP_LATE);
        } else {
            overtakers[slot] = Math.max(overtakers[slot], bundle);
            counters.countOut(frame);
            lan.accept(frame);
        }
    }

    private int slotOf(Frame frame) {
        layout.parse(frame, true);
        return Bundles.flowSlot(layout);
    }
}
