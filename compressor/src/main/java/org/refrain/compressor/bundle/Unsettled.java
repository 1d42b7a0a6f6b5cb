package org.refrain.compressor.bundle;

import java.util.Arrays;
import org.refrain.common.bundle.Bundles;

/** The bundles whose fate is open: which payloads they stored, and which flows have their latest frame in them. */
final class Unsettled {
    static final long NONE = -1;

    private final boolean[] open = new boolean[Bundles.WINDOW];
    private final long[] fromPositions = new long[Bundles.WINDOW];
    private final long[] toPositions = new long[Bundles.WINDOW];
    private final long[] latestOfFlow = new long[Bundles.FLOW_SLOTS];
    private long oldest;
    private long newest = NONE;

    Unsettled() {
        Arrays.fill(latestOfFlow, NONE);
    }

    void add(long bundle, long fromPosition, long toPosition) {
        oldest = oldest > newest ? bundle : oldest;
        newest = bundle;
        open[slot(bundle)] = true;
        fromPositions[slot(bundle)] = fromPosition;
        toPositions[slot(bundle)] = toPosition;
    }

    void setLatest(int flowSlot, long bundle) {
        latestOfFlow[flowSlot] = bundle;
    }

    /** The unsettled bundle that the flow's next frame must follow, or {@link #NONE}. */
    long predecessor(int flowSlot) {
        return contains(latestOfFlow[flowSlot]) ? latestOfFlow[flowSlot] : NONE;
    }

    /** The flow's latest bundle may have arrived while an earlier one has not. */
    boolean isFlowSettled(int flowSlot) {
        return oldest > newest || latestOfFlow[flowSlot] < oldest;
    }

    boolean contains(long bundle) {
        return bundle >= oldest && bundle <= newest && open[slot(bundle)];
    }

    /** The oldest of them, or {@link #NONE}. */
    long oldest() {
        return oldest <= newest ? oldest : NONE;
    }

    long fromPosition(long bundle) {
        return fromPositions[slot(bundle)];
    }

    long toPosition(long bundle) {
        return toPositions[slot(bundle)];
    }

    void remove(long bundle) {
        open[slot(bundle)] = false;
        while (oldest <= newest && !open[slot(oldest)]) {
            oldest++;
        }
    }

    private static int slot(long bundle) {
        return (int) bundle & (Bundles.WINDOW - 1);
    }
}
