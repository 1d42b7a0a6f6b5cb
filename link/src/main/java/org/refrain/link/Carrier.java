package org.refrain.link;

/** What takes a link's datagrams to its peer. A lane is one of its ways there, such as a VLAN. */
public interface Carrier {
    /** The lane of all that belongs to no bundle. */
    int CONTROL_LANE = 0;

    /** Sends a datagram that starts at 0, and returns its bytes on the wire. */
    int send(byte[] datagram, int length, int lane);

    /** All that the line has been given so far, in the bytes that its rate counts, with frames outside the link. */
    long lineBytes();

    /** A shorter datagram would be padded on the way, so the link pads it first. */
    int minDatagramBytes();

    /** The path may allow less. */
    int maxDatagramBytes();

    /** How much shorter than the path's size a datagram in this lane must be. */
    int laneBytes(int lane);
}
