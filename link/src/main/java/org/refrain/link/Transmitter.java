package org.refrain.link;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.link.wire.Body;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Repair;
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
        int bytes = path.protector.protects(Reliability.TIMELY) ? maxProtectedBytes(lane) : maxBytes(lane);
        return bytes - writer.overheadBytes() - Segment.HEADER_BYTES;
    }

    boolean fits(SentSegment sent) {
        return sent.segment.bareLength() + writer.overheadBytes() <= maxBytes(sent.lane);
    }

    void send(SentSegment sent, boolean endsBurst, long nowNs) {
        boolean again = sent.sends > 0;
        sent.segment.flags =
                (sent.segment.flags & ~(Segment.PROTECTED | Segment.TIMELY)) | (again ? Segment.RESENT : 0);
        if (sent.segment.bareLength() + writer.overheadBytes() <= maxProtectedBytes(sent.lane)) {
            path.protector.protect(sent, nowNs);
        }
        boolean urgent = again || (endsBurst && sent.reliability != Reliability.NONE && path.isLossy(nowNs));
        int wireBytes = transmit(sent, urgent || isTimeToAsk(sent, nowNs), floorToSend(), maxBytes(sent.lane), nowNs);
        if (again) {
            countRepair(wireBytes);
        } else {
            parts.outbound().add(Counter.BYTES_OUT, wireBytes);
            parts.outbound().add(Counter.LINK_OVERHEAD_BYTES, wireBytes - sent.segment.length());
        }
    }

    void sendRepair(long nowNs) {
        Repair repair = path.protector.takeRepair(departures.next());
        int maxBytes = maxBytes(Carrier.CONTROL_LANE);
        if (repair.wireLength() + writer.overheadBytes() <= maxBytes) {
            countRepair(transmit(repair, Carrier.CONTROL_LANE, false, floorToSend(), maxBytes, nowNs));
        } else {
            // The path has shrunk since its segments left.
            path.protector.clear();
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
        if (sent == null) {
            return transmit(null, Carrier.CONTROL_LANE, ackSoon, floor, maxBytes, nowNs);
        }
        long number = departures.next();
        int wireBytes = transmit(sent.segment, sent.lane, ackSoon, floor, maxBytes, nowNs);
        window.onSent(sent, number, writer.length(), nowNs);
        return wireBytes;
    }

    private int transmit(@Nullable Body body, int lane, boolean ackSoon, long floor, int maxBytes, long nowNs) {
        long number = departures.next();
        writer.write(number, ackSoon, floor, body, maxBytes, nowNs);
        int wireBytes = writer.send(lane);
        departures.add(parts.carrier().lineBytes(), body instanceof Segment segment && segment.isFiller(), nowNs);
        if (floor != Numbers.NONE) {
            floorSent = floor;
            floorSentIn = number;
            floorOwed.forget();
        }
        if (body != null) {
            bytesSinceAsked += writer.length();
        }
        if (ackSoon) {
            asked.mark(nowNs);
            bytesSinceAsked = 0;
            lastAsked = number;
        }
        if (ackSoon || body != null) {
            lastAwaited = number;
            path.liveness.awaitAnswer(nowNs, ackSoon);
        }
        return wireBytes;
    }

    private void countRepair(int wireBytes) {
        parts.outbound().add(Counter.CONTROL_BYTES_SENT, wireBytes);
        parts.outbound().add(Counter.LOSS_REPAIR_BYTES, wireBytes);
    }

    private int maxProtectedBytes(int lane) {
        return Math.min(maxBytes(lane), maxBytes(Carrier.CONTROL_LANE)) - Protector.ROOM_BYTES;
    }

    private int maxBytes(int lane) {
        return path.size.bytes() - parts.carrier().laneBytes(lane);
    }
}
