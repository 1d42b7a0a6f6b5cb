package org.refrain.common.link;

import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.ControlFrame;

/** One direction of a {@link Station}. It has no threads and no clock: the caller brings frames and the time. */
public interface Half extends AutoCloseable {
    /** The deadline of a half with nothing to wait for. */
    long NEVER = Long.MAX_VALUE;

    /** Takes an intact and authentic control frame of the peer's other half. */
    default void onControl(ControlFrame control, long nowNs) {}

    /** Does what is due, and returns when to be called again. */
    default long onTick(long nowNs) {
        return NEVER;
    }

    /** Empties this direction's dictionaries, at both ends. */
    default void reset(long nowNs) {}

    default void sayGoodbye(long nowNs) {}

    DirectionStatus status(long nowNs);

    @Override
    default void close() {}
}
