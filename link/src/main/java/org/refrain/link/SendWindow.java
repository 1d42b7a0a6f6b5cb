package org.refrain.link;

import org.jspecify.annotations.Nullable;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Segment;

/** The segments whose fate is open, and the bundles that they carry. */
final class SendWindow {
    /** The longest bundle on the narrowest path, with room to spare. */
    private static final int RESERVED_SEGMENTS = 256;

    private static final short GIVEN_UP = -1;

    private final DeliveryListener listener;
    private final Pool<SentSegment> pool;
    private final @Nullable SentSegment[] segments = new SentSegment[Numbers.WINDOW];
    /** For each bundle, how many of its segments have yet to arrive. */
    private final short[] awaited = new short[Numbers.WINDOW];

    private long floor;
    private long next;
    private long lastGivenUp = Numbers.NONE;
    private long inFlightBytes;

    SendWindow(int maxSegmentBytes, int bufferBytes, DeliveryListener listener) {
        this.listener = listener;
        pool = new Pool<>(bufferBytes / maxSegmentBytes, () -> new SentSegment(maxSegmentBytes));
    }

    /** Every segment below this has arrived or was given up. */
    long floor() {
        return floor;
    }

    long next() {
        return next;
    }

    long lastGivenUp() {
        return lastGivenUp;
    }

    long inFlightBytes() {
        return inFlightBytes;
    }

    boolean hasRoomForBundle() {
        // The receiver's window starts at a bundle, which may have begun before the floor.
        return next - floor < Numbers.WINDOW - 2 * RESERVED_SEGMENTS && pool.available() > RESERVED_SEGMENTS;
    }

    SentSegment open(int lane) {
        SentSegment sent = pool.take();
        sent.segment.number = next;
        sent.segment.flags = 0;
        sent.segment.split = 0;
        sent.segment.end = 0;
        sent.reliability = Reliability.NONE;
        sent.lane = lane;
        sent.datagram = Numbers.NONE;
        sent.sends = 0;
        awaited[Numbers.slot(next)] = 0;
        segments[Numbers.slot(next++)] = sent;
        return sent;
    }

    /** Notes that one more segment carries a part of the bundle. */
    void await(long bundle) {
        awaited[Numbers.slot(bundle)]++;
    }

    @Nullable
    SentSegment get(long number) {
        return number >= floor && number < next ? segments[Numbers.slot(number)] : null;
    }

    void onSent(SentSegment sent, long datagram, int datagramBytes, long nowNs) {
        if (sent.sends++ == 0) {
            sent.firstSentNs = nowNs;
        }
        sent.datagram = datagram;
        sent.datagramBytes = datagramBytes;
        inFlightBytes += datagramBytes;
    }

    void onLeftFlight(SentSegment sent) {
        if (sent.isInFlight()) {
            inFlightBytes -= sent.datagramBytes;
            sent.datagram = Numbers.NONE;
        }
    }

    void settle(SentSegment sent, boolean arrived) {
        onLeftFlight(sent);
        Segment segment = sent.segment;
        segments[Numbers.slot(segment.number)] = null;
        while (floor < next && segments[Numbers.slot(floor)] == null) {
            floor++;
        }
        if (!arrived) {
            lastGivenUp = Math.max(lastGivenUp, segment.number);
        }
        if (segment.has(Segment.CONTINUES)) {
            settlePart(sent.continuedBundle, arrived);
        }
        if (segment.has(Segment.BEGINS)) {
            settlePart(segment.number, arrived);
        }
        pool.give(sent);
    }

    private void settlePart(long bundle, boolean arrived) {
        int slot = Numbers.slot(bundle);
        if (awaited[slot] == GIVEN_UP) {
            return;
        }
        if (!arrived) {
            awaited[slot] = GIVEN_UP;
            listener.onGivenUp(bundle);
        } else if (--awaited[slot] == 0) {
            listener.onDelivered(bundle);
        }
    }
}
