package org.refrain.node.queue;

import org.jspecify.annotations.Nullable;
import org.refrain.common.flow.TrafficClass;
import org.refrain.common.link.Moment;

/**
 * The waiting frames of one flow, with the state of its CoDel (RFC 8289). Two changes suit it to long queues: it gives a
 * drop the time to take effect, and a queue that it drops from may grow only a little further.
 */
final class FlowQueue {
    /** TCP times out if a retransmission takes 200 ms longer than the frames before it. */
    private static final long MOST_GROWTH_NS = 150 * Moment.MILLISECOND;

    /** The round in which it takes turns. It stays for one turn after its last frame has left. */
    @Nullable
    RoundRobin round;

    @Nullable
    FlowQueue before;

    @Nullable
    FlowQueue after;

    int creditBytes;

    private final FrameStore store;
    private final Moment aboveTargetSince = new Moment();
    private int flowHash;
    private int first = FrameStore.NONE;
    private int last;
    private int size;
    private int chunks;
    private boolean dropping;
    private int drops;
    private long nextDropNs;
    private long waitAtFirstDropNs;
    private int sizeAtFirstDrop;

    FlowQueue(FrameStore store) {
        this.store = store;
    }

    int flowHash() {
        return flowHash;
    }

    /** Gives an idle queue to another flow. */
    FlowQueue assign(int newFlowHash) {
        flowHash = newFlowHash;
        aboveTargetSince.forget();
        dropping = false;
        drops = 0;
        return this;
    }

    void add(int handle) {
        if (size++ == 0) {
            first = handle;
        } else {
            store.link(last, handle);
        }
        last = handle;
        chunks += FrameStore.chunksFor(store.length(handle));
    }

    /** The handle of the oldest frame. */
    int first() {
        return first;
    }

    TrafficClass firstClass() {
        return store.trafficClass(first);
    }

    void removeFirst() {
        int handle = first;
        first = store.follower(handle);
        size--;
        chunks -= FrameStore.chunksFor(store.length(handle));
        store.free(handle);
    }

    int size() {
        return size;
    }

    int chunks() {
        return chunks;
    }

    /** Whether the first frame is to be dropped. The only frame never is. */
    boolean shouldDrop(long targetNs, long intervalNs, long nowNs) {
        long waitNs = nowNs - store.arrivalNs(first);
        if (size < 2 || waitNs < targetNs) {
            aboveTargetSince.forget();
            dropping = false;
            return false;
        }
        aboveTargetSince.markFirst(nowNs);
        if (dropping && size > sizeAtFirstDrop && waitNs > waitAtFirstDropNs + MOST_GROWTH_NS) {
            return true;
        }
        if (dropping ? nowNs - nextDropNs < 0 : aboveTargetSince.isWithin(intervalNs, nowNs)) {
            return false;
        }
        if (dropping) {
            drops++;
        } else {
            // A queue that is soon back resumes near the drop rate that last controlled it.
            drops = drops > 2 && nowNs - nextDropNs < 16 * intervalNs ? drops - 2 : 1;
            dropping = true;
            nextDropNs = nowNs;
            waitAtFirstDropNs = waitNs;
            sizeAtFirstDrop = size;
        }
        // The sender slows down over a round trip through this queue, and the result has to pass it too.
        nextDropNs += (long) ((intervalNs + 2 * waitAtFirstDropNs) / Math.sqrt(drops));
        return true;
    }
}
