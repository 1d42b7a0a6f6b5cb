package org.refrain.link;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Segment;

/** Sends each kind of datagram, asks for an acknowledgement as often as it is of use, and counts the bytes. */
final class Transmitter {
    /** A prompt acknowledgement for at least this much, and no more often than this, costs under 2%. */
    private static final int ASK_AFTER_BYTES = 4500;

    private static final long ASK_AFTER_NS = 5 * Moment.MILLISECOND;
    private static final int ALWAYS_ASK_AFTER_BYTES = 256 << 10;
    /** How long news of a given-up segment waits for a datagram that leaves anyway. */
    private static final long FLOOR_WAIT_NS = 10 * Moment.MILLISECOND;

    private final LinkParts parts;
    private final DatagramWriter writer;
    private final SendWindow window;
    private final PathState path;
    private final Departures departures = new Departures();
    private final Moment asked = new Moment();
    private final Moment floorOwed = new Moment();
    private int bytesSinceAsked;
    /** The latest datagrams that called for an answer, and for a prompt one. */
    private long lastAwaited = Numbers.NONE;

    private long lastAsked = Numbers.NONE;
    private long peerFloor;
    private long floorSent;
    private long floorSentIn = Numbers.NONE;

    Transmitter(LinkParts parts, Acknowledger acknowledger, SendWindow window, PathState path) {
        this.parts = parts;
        this.window = window;
        this.path = path;
        writer = new DatagramWriter(parts.carrier(), parts.sendingSeal(), acknowledger);
    }

    Departures departures() {
        return departures;
    }

    /** How many bytes of bundles a segment may hold. */
    int segmentRoomBytes(int lane) {
        return maxBytes(lane) - writer.overheadBytes() - Segment.HEADER_BYTES;
    }

    boolean fits(SentSegment sent) {
        return sent.segment.wireLength() + writer.overheadBytes() <= maxBytes(sent.lane);
    }

    void send(SentSegment sent, boolean endsBurst, long nowNs) {
        boolean again = sent.sends > 0;
        sent.segment.flags |= again ? Segment.RESENT : 0;
        boolean urgent = again || (endsBurst && sent.reliability != Reliability.NONE && path.isLossy(nowNs));
        int wireBytes = transmit(sent, urgent || isTimeToAsk(sent, nowNs), floorToSend(), maxBytes(sent.lane), nowNs);
        if (again) {
            parts.outbound().add(Counter.CONTROL_BYTES_SENT, wireBytes);
            parts.outbound().add(Counter.LOSS_REPAIR_BYTES, wireBytes);
        } else {
            parts.outbound().add(Counter.BYTES_OUT, wireBytes);
            parts.outbound().add(Counter.LINK_OVERHEAD_BYTES, wireBytes - sent.segment.length());
        }
    }

    void sendSizeProbe(int datagramBytes, long nowNs) {
        SentSegment probe = window.open(Carrier.CONTROL_LANE);
        int bytes = datagramBytes - parts.carrier().laneBytes(probe.lane);
        probe.segment.end = bytes - writer.overheadBytes() - Segment.HEADER_BYTES;
        Arrays.fill(probe.segment.bytes, 0, probe.segment.end, (byte) 0);
        // With a floor, which fills the room that every segment leaves for one.
        parts.outbound().add(Counter.CONTROL_BYTES_SENT, transmit(probe, true, window.floor(), bytes, nowNs));
    }

    void sendPing(long nowNs) {
        parts.outbound()
                .add(Counter.CONTROL_BYTES_SENT, transmit(null, true, floorToSend(), PathSize.BASE_BYTES, nowNs));
    }

    void sendAck(long nowNs) {
        parts.inbound()
                .add(Counter.CONTROL_BYTES_SENT, transmit(null, false, Numbers.NONE, PathSize.BASE_BYTES, nowNs));
    }

    void askSoon() {
        bytesSinceAsked = ALWAYS_ASK_AFTER_BYTES;
    }

    void onPeerFloor(long floor) {
        peerFloor = Math.max(peerFloor, floor);
    }

    /** After an answer, waits anew for what it left unanswered. */
    void awaitTheRest(long nowNs) {
        long answered = departures.largestAcked();
        if (lastAsked > answered) {
            path.liveness.awaitAnswer(departures.sentNs(lastAsked), true);
        }
        if (lastAwaited > answered || window.inFlightBytes() > 0) {
            path.liveness.awaitAnswer(
                    lastAwaited > answered ? departures.sentNs(lastAwaited) : nowNs,
                    path.isLossy(nowNs) && lastAwaited <= answered);
        }
    }

    /** When a ping must tell the peer not to wait for what was given up. */
    long floorDueNs(long nowNs) {
        if (floorToSend() == Numbers.NONE || (floorSent == window.floor() && departures.decided() < floorSentIn)) {
            floorOwed.forget();
            return Half.NEVER;
        }
        floorOwed.markFirst(nowNs);
        return floorOwed.plus(FLOOR_WAIT_NS, nowNs);
    }

    private long floorToSend() {
        return peerFloor < window.floor() && peerFloor <= window.lastGivenUp() ? window.floor() : Numbers.NONE;
    }

    private boolean isTimeToAsk(SentSegment sent, long nowNs) {
        int bytes = bytesSinceAsked + sent.segment.length();
        long windowBytes = parts.rate().windowBytes();
        return bytes >= Math.min(ALWAYS_ASK_AFTER_BYTES, windowBytes / 4)
                || (bytes >= ASK_AFTER_BYTES && !asked.isWithin(ASK_AFTER_NS, nowNs))
                || departures.next() - lastAsked >= Numbers.WINDOW / 16;
    }

    private int transmit(@Nullable SentSegment sent, boolean ackSoon, long floor, int maxBytes, long nowNs) {
        long number = departures.next();
        writer.write(number, ackSoon, floor, sent == null ? null : sent.segment, maxBytes, nowNs);
        int wireBytes = writer.send(sent == null ? Carrier.CONTROL_LANE : sent.lane);
        departures.add(wireBytes, sent != null && sent.segment.isFiller(), nowNs);
        if (floor != Numbers.NONE) {
            floorSent = floor;
            floorSentIn = number;
            floorOwed.forget();
        }
        if (sent != null) {
            window.onSent(sent, number, writer.length(), nowNs);
            bytesSinceAsked += writer.length();
        }
        if (ackSoon) {
            asked.mark(nowNs);
            bytesSinceAsked = 0;
            lastAsked = number;
        }
        if (ackSoon || sent != null) {
            lastAwaited = number;
            path.liveness.awaitAnswer(nowNs, ackSoon);
        }
        return wireBytes;
    }

    private int maxBytes(int lane) {
        return path.size.bytes() - parts.carrier().laneBytes(lane);
    }
}
