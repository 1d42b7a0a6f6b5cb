package org.refrain.appliance.port;

import org.refrain.common.frame.Frame;

/**
 * The TCP connections whose end beyond a port leaves its checksums to a NIC. Such an end is a kernel on a virtual link,
 * which takes merged frames whole. A newcomer takes the slot, and a connection that is forgotten only costs more.
 */
final class OffloadingConnections {
    private static final int SLOT_BITS = 10;

    private final long[] connections = new long[1 << SLOT_BITS];
    private final TcpSegment segment = new TcpSegment();

    /** Takes a frame that arrived with its checksum unfinished. */
    void onUnfinished(Frame frame) {
        if (segment.wrap(frame)) {
            long connection = segment.connection();
            connections[slot(connection)] = connection;
        }
    }

    boolean contains(TcpSegment leaving) {
        long connection = leaving.connection();
        return connections[slot(connection)] == connection;
    }

    private static int slot(long connection) {
        return (int) (connection >>> (Long.SIZE - SLOT_BITS));
    }
}
