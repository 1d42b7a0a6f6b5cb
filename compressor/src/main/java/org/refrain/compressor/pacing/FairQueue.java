package org.refrain.compressor.pacing;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.link.Moment;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * FQ-CoDel, after RFC 8290: flows take turns, and one that has just become active goes first. A turn is measured in
 * bytes on the line, which are known only after encoding.
 */
final class FairQueue {
    private static final int FLOWS = 1024;
    private static final int QUANTUM_BYTES = 1514;
    private static final int MEMORY_BYTES = 12 << 20;
    private static final long MIN_TARGET_NS = 5 * Moment.MILLISECOND;
    private static final long MIN_INTERVAL_NS = 100 * Moment.MILLISECOND;

    private final FlowQueue[] flows = new FlowQueue[FLOWS];
    private final Deque<FlowQueue> fresh = new ArrayDeque<>(FLOWS);
    private final Deque<FlowQueue> steady = new ArrayDeque<>(FLOWS);
    private final Deque<FlowQueue.Slot> free;
    private final Layout layout = new Layout();
    private final WanChannel wan;
    private final Counters counters;
    private final int maxFrameBytes;
    private final long frameTimeNs;
    private final int limit;
    private @Nullable FlowQueue served;

    FairQueue(int maxFrameBytes, long frameTimeNs, WanChannel wan) {
        this.maxFrameBytes = maxFrameBytes;
        this.frameTimeNs = frameTimeNs;
        this.wan = wan;
        counters = wan.outboundCounters();
        Arrays.setAll(flows, i -> new FlowQueue());
        limit = MEMORY_BYTES / maxFrameBytes;
        free = new ArrayDeque<>(limit);
        for (int i = 0; i < limit; i++) {
            free.push(new FlowQueue.Slot(maxFrameBytes));
        }
    }

    boolean fits(Frame frame) {
        return frame.length() <= maxFrameBytes;
    }

    void dropAll() {
        for (FlowQueue flow : flows) {
            while (flow.size() > 0) {
                drop(flow);
            }
        }
    }

    void add(Frame frame, long nowNs) {
        if (free.isEmpty()) {
            shedFromLongest();
        }
        layout.parse(frame, true);
        FlowQueue flow = flows[layout.flowHash() & (FLOWS - 1)];
        flow.add(free.pop(), frame, nowNs);
        if (!flow.scheduled) {
            flow.scheduled = true;
            flow.credit = QUANTUM_BYTES;
            fresh.addLast(flow);
        }
    }

    /** The next frame to send, valid until the next {@link #add}, or null. */
    @Nullable
    Frame poll(long nowNs) {
        while (!fresh.isEmpty() || !steady.isEmpty()) {
            Deque<FlowQueue> list = fresh.isEmpty() ? steady : fresh;
            FlowQueue flow = list.getFirst();
            if (flow.credit <= 0) {
                flow.credit += QUANTUM_BYTES;
                steady.addLast(list.removeFirst());
            } else if (flow.size() > 0) {
                served = flow;
                return take(flow, nowNs);
            } else if (!fresh.isEmpty()) {
                // A turn among the steady flows first, or a flow could stay fresh for ever and starve them.
                steady.addLast(fresh.removeFirst());
            } else {
                steady.removeFirst().scheduled = false;
            }
        }
        return null;
    }

    /** Bills the flow of the last polled frame. */
    void charge(int lineBytes) {
        if (served != null) {
            served.credit -= lineBytes;
        }
    }

    boolean isEmpty() {
        return free.size() == limit;
    }

    int size() {
        return limit - free.size();
    }

    private Frame take(FlowQueue flow, long nowNs) {
        // A bulk flow needs a queue in proportion to the round trip to fill a long link. The others never wait in it.
        long roundTripNs = wan.roundTripNs();
        long targetNs = Math.max(Math.max(MIN_TARGET_NS, roundTripNs / 2), frameTimeNs * 3 / 2);
        long intervalNs = Math.max(Math.max(MIN_INTERVAL_NS, roundTripNs), 2 * targetNs);
        while (flow.shouldDrop(targetNs, intervalNs, nowNs)) {
            drop(flow);
        }
        FlowQueue.Slot slot = flow.remove();
        free.push(slot);
        return slot.frame;
    }

    /** Drops several at once, so that the search for the longest is not repeated for every frame. */
    private void shedFromLongest() {
        FlowQueue longest = flows[0];
        for (FlowQueue flow : flows) {
            longest = flow.size() > longest.size() ? flow : longest;
        }
        for (int left = Math.min(32, (longest.size() + 1) / 2); left > 0; left--) {
            drop(longest);
        }
    }

    private void drop(FlowQueue flow) {
        free.push(flow.remove());
        counters.increment(Counter.DROP_PACING);
    }
}
