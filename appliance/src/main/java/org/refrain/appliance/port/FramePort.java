package org.refrain.appliance.port;

import java.io.IOException;
import java.util.List;
import java.util.function.LongConsumer;
import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;

/** One side of a node: a {@link Port} on an interface, a {@link TapPort}, or a tunnel. For one thread. */
@Internal
public interface FramePort extends FrameSink, AutoCloseable {
    /** Opens the port for the first time, or says why it cannot. */
    void open();

    /** The descriptor that becomes readable when frames wait. It may change with any call of this port. */
    int socket();

    /** Passes on one batch of frames, and returns how long the oldest had waited, in nanoseconds, or 0 if unknown. */
    long receive(FrameSink sink);

    /** When the frame that is being passed on reached the kernel, or {@code nowNs} if that is unknown. */
    default long arrivalNs(long nowNs) {
        return nowNs;
    }

    boolean isWorking();

    void countKernelDrops();

    void addWarnings(List<String> warnings);

    /** For a LAN port: lets a host that offloads have its TCP segments as merged frames. Call it before {@link #open}. */
    default void mergeSegments() {}

    /** Sends the frames that have been accepted, if the port gathers them. */
    default void flush() {}

    /** Says whether a second thread may do the kernel's part of sending. If not, returns once that has none left. */
    default void shareWork(boolean wanted) {}

    /** Looks at the interface, if there is one, and opens it if it is new or back. */
    default void refresh() {}

    /** Stops capturing until the next {@link #refresh}, for the bypass. */
    default void release() {}

    /** Forgets the frames that are waiting, which the bypass has carried. */
    default void discard() {}

    /** Hands over the receipts of the frames that the kernel has refused since the last call. */
    default void takeRefused(LongConsumer receipts) {}

    /** For a port with timers of its own. Returns when it next wants this call. */
    default long onTick(long nowNs) {
        return Half.NEVER;
    }

    /** Whether a frame from the other port holds what this one sent, and so would go round for ever. */
    default boolean isEcho(Frame frame) {
        return false;
    }

    @Override
    void close() throws IOException;
}
