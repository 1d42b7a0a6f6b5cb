package org.refrain.sim.link;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** What the bytes given to a link are, and so what they cost. Preamble, FCS and gap are not counted. */
enum Framing {
    ETHERNET(60, 0),
    UDP(0, 42);

    private static final int ETHERNET_HEADER_BYTES = 14;

    private final int minimumBytes;
    private final int headerBytes;

    Framing(int minimumBytes, int headerBytes) {
        this.minimumBytes = minimumBytes;
        this.headerBytes = headerBytes;
    }

    int paddedBytes(Frame frame) {
        return Math.max(frame.length(), minimumBytes);
    }

    int wireBytes(Frame frame) {
        return Math.max(frame.length() + headerBytes, ETHERNET.minimumBytes);
    }

    /** The part that an MTU limits, which leaves out VLAN tags. */
    int packetBytes(Frame frame) {
        int tagBytes = this == ETHERNET ? Math.max(0, Ethernet.typeOffset(frame) - Ethernet.ADDRESSES_BYTES) : 0;
        return frame.length() + headerBytes - ETHERNET_HEADER_BYTES - tagBytes;
    }
}
