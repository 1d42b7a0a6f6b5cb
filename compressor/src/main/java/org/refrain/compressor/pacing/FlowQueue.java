package org.refrain.compressor.pacing;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/** The waiting frames of one flow, with the state of its CoDel (RFC 8289). */
final class FlowQueue {
    /** A place for one waiting frame. */
    static final class Slot {
        final Frame frame;
        private long arrivedNs;
        private @Nullable Slot next;

        Slot(int capacity) {
            frame = new Frame(capacity);
        }
    }

    boolean scheduled;
    int credit;

    private final Moment aboveTargetSince = new Moment();
    private @Nullable Slot first;
    private @Nullable Slot last;
    private int size;
    private boolean dropping;
    private int drops;
    private long nextDropNs;

    void add(Slot slot, Frame frame, long nowNs) {
        slot.frame.set(frame);
        slot.arrivedNs = nowNs;
        slot.next = null;
        if (size++ == 0) {
            first = slot;
        } else {
            Objects.requireNonNull(last).next = slot;
        }
        last = slot;
    }

    Slot remove() {
        Slot slot = Objects.requireNonNull(first);
        first = slot.next;
        size--;
        return slot;
    }

    int size() {
        return size;
    }

    /** Whether the first frame is to be dropped. The only frame never is. */
    boolean shouldDrop(long targetNs, long intervalNs, long nowNs) {
        if (size < 2 || nowNs - Objects.requireNonNull(first).arrivedNs < targetNs) {
            aboveTargetSince.forget();
            dropping = false;
            return false;
        }
        aboveTargetSince.markFirst(nowNs);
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
        }
        nextDropNs += (long) (intervalNs / Math.sqrt(drops));
        return true;
    }
}
