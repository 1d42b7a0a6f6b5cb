package org.refrain.node.queue;

import org.refrain.common.frame.Frame;

/** Where frames go when the line is free. */
public interface Outlet {
    /** What a frame cost is what left for the WAN during the call. */
    int AS_SENT = -1;

    /** The rate to keep to, or 0 for none. */
    long bitsPerSecond(long nowNs);

    /**
     * Takes a frame, and returns the bytes of the line that it is likely to take, or {@link #AS_SENT}.
     *
     * @param backlog whether other frames wait behind it
     */
    int send(Frame frame, boolean backlog, long nowNs);

    /** Whether it can take a frame. If not, something from the WAN will change that. */
    default boolean isReady() {
        return true;
    }

    /** How much longer than a round trip a flow may have to wait for its answer, through repairs or stalls. */
    default long holdUpNs(long nowNs) {
        return 0;
    }

    /** Whether it has something of its own that goes before any frame. */
    default boolean hasRepairs() {
        return false;
    }

    default void sendRepair(long nowNs) {}

    /** Says that frames are left waiting. */
    default void onHeldBack(long nowNs) {}

    /** Says that no frame follows for now. With {@code backlog}, one will as soon as the line is free. */
    default void pause(boolean backlog, long nowNs) {}
}
