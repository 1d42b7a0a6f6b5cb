package org.refrain.node;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.link.Carrier;
import org.refrain.link.LinkSender;
import org.refrain.link.Reliability;
import org.refrain.node.Claims.Claim;

/** The bundles without frames, in which one box tells the other something. They skip the queue. */
public final class Notes {
    /** The order is part of the wire format. */
    public enum Kind {
        /** Addresses on the sender's LAN, six bytes each. */
        CLAIMS,
        /** The tags that this note left with. */
        LANE_PROBE,
        /** The rate that the sender keeps to, in eight bytes. */
        RATE,
        /** A control frame that is too long for the path. */
        CONTROL_FRAME,
        /** As {@link #CLAIMS}, each followed by the seconds since it spoke, in two bytes. */
        LATE_CLAIMS
    }

    private static final Kind[] KINDS = Kind.values();
    private static final int MAX_WAITING_FRAMES = 256;
    private static final long RATE_GAP_NS = 2 * Moment.SECOND;

    /** A note whose fate matters. */
    private record Sent(Kind kind, int lane, List<Claim> claims) {}

    private final LinkSender sender;
    private final Lanes lanes;
    private final Claims claims;
    private final Counters counters;
    private final Map<Long, Sent> unsettled = new HashMap<>();
    private final Deque<byte[]> controlFrames = new ArrayDeque<>();
    private final Moment rateTold = new Moment();
    private long toldBitsPerSecond;

    Notes(LinkSender sender, Lanes lanes, Claims claims, Counters counters) {
        this.sender = sender;
        this.lanes = lanes;
        this.claims = claims;
        this.counters = counters;
    }

    /** Null for a kind that this release does not know, which is to be ignored. */
    public static @Nullable Kind kindOf(byte lead) {
        int kind = lead & Bundles.COUNT_MASK;
        return kind < KINDS.length ? KINDS[kind] : null;
    }

    /** A control frame's own bytes are counted as such. */
    static int overheadBytes(@Nullable Kind kind, int noteBytes) {
        return kind == Kind.CONTROL_FRAME ? 1 : noteBytes;
    }

    void addControlFrame(Frame frame) {
        if (controlFrames.size() < MAX_WAITING_FRAMES) {
            controlFrames.add(frame.toByteArray());
        }
    }

    void sendProbes(long nowNs) {
        while (sender.hasRoom()) {
            int lane = lanes.nextToProbe();
            if (lane == Lanes.CLOSED) {
                return;
            }
            byte[] tags = new byte[Tags.length(lanes.tags(lane))];
            Tags.write(lanes.tags(lane), tags, 0);
            send(Kind.LANE_PROBE, tags, lane, nowNs);
        }
    }

    /** Sends what is due, and returns when more will be. No bundle may be open. */
    long onTick(long bitsPerSecond, long nowNs) {
        sendProbes(nowNs);
        while (sender.hasRoom() && !controlFrames.isEmpty()) {
            send(Kind.CONTROL_FRAME, controlFrames.remove(), Carrier.CONTROL_LANE, nowNs);
        }
        if (sender.hasRoom() && claims.dueNs(nowNs) <= nowNs) {
            List<Claim> due = claims.take(nowNs);
            Kind kind = ClaimNote.kindFor(due, nowNs);
            send(new Sent(kind, Carrier.CONTROL_LANE, due), ClaimNote.write(kind, due, nowNs), nowNs);
        }
        if (sender.hasRoom() && rateDueNs(bitsPerSecond, nowNs) <= nowNs) {
            toldBitsPerSecond = bitsPerSecond;
            rateTold.mark(nowNs);
            byte[] rate = new byte[Long.BYTES];
            Bytes.put64(rate, 0, bitsPerSecond);
            send(Kind.RATE, rate, Carrier.CONTROL_LANE, nowNs);
        }
        return sender.hasRoom() ? Math.min(claims.dueNs(nowNs), rateDueNs(bitsPerSecond, nowNs)) : Half.NEVER;
    }

    /** Returns whether the bundle was a note. */
    boolean onSettled(long bundle, boolean delivered) {
        Sent note = unsettled.isEmpty() ? null : unsettled.remove(bundle);
        if (note == null) {
            return false;
        }
        if (note.kind() == Kind.LANE_PROBE && delivered) {
            lanes.onProbeArrived(note.lane());
        } else if (note.kind() == Kind.LANE_PROBE) {
            lanes.onProbeLost(note.lane());
        } else if (!delivered) {
            claims.onLost(note.claims());
        }
        return true;
    }

    private long rateDueNs(long bitsPerSecond, long nowNs) {
        boolean changed = Math.abs(bitsPerSecond - toldBitsPerSecond) > toldBitsPerSecond / 10;
        return changed ? rateTold.plus(RATE_GAP_NS, nowNs) : Half.NEVER;
    }

    private void send(Kind kind, byte[] content, int lane, long nowNs) {
        send(new Sent(kind, lane, List.of()), content, nowNs);
    }

    private void send(Sent sent, byte[] content, long nowNs) {
        Kind kind = sent.kind();
        byte[] note = new byte[1 + content.length];
        note[0] = (byte) (Bundles.NOTE << Bundles.CODING_SHIFT | kind.ordinal());
        System.arraycopy(content, 0, note, 1, content.length);
        // A probe has a datagram to itself and is never repaired: only its own tags may bring it there.
        sender.flush(nowNs);
        unsettled.put(sender.begin(sent.lane(), false, nowNs), sent);
        sender.send(
                note, note.length, kind == Kind.LANE_PROBE ? Reliability.NONE : Reliability.UNHURRIED, false, nowNs);
        if (kind == Kind.LANE_PROBE) {
            sender.askSoon();
        }
        sender.flush(nowNs);
        counters.add(Counter.LINK_OVERHEAD_BYTES, overheadBytes(kind, note.length));
    }
}
