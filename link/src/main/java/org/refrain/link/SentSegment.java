package org.refrain.link;

import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Segment;

/** A segment that is kept until it has arrived or is given up. */
final class SentSegment {
    final Segment segment = new Segment();
    Reliability reliability = Reliability.NONE;
    int lane;
    /** The bundle that it continues, if it does. */
    long continuedBundle;

    long firstSentNs;
    /** The datagram that carried it last, or none while it waits to be sent. */
    long datagram;
    /** That datagram's length. */
    int datagramBytes;

    int sends;

    SentSegment(int capacity) {
        segment.bytes = new byte[capacity];
    }

    boolean isInFlight() {
        return datagram != Numbers.NONE;
    }
}
