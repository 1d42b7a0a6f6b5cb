package org.refrain.link;

import org.refrain.common.bundle.Settlement;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.link.fec.RepairDecoder;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/**
 * One end of a link: bundles go in at its {@link #sender()}, and come out at the peer's sink. It does no I/O and reads no
 * clock: the caller brings datagrams and the time, from one thread.
 */
public final class Link implements Settlement {
    public static final int MAX_BUNDLE_BYTES = 48 << 10;

    /** What became of a datagram that was received. */
    public enum Verdict {
        TAKEN,
        DUPLICATE,
        /** It is damaged, forged, or of another session. */
        UNSEALED,
        MALFORMED
    }

    private final LinkParts parts;
    private final Datagram datagram = new Datagram();
    private final LossMeter inboundLoss;
    private final LossMeter inboundResidualLoss;
    private final Arrivals arrivals;
    private final Reassembler reassembler;
    private final RepairDecoder timelyRepairs;
    private final RepairDecoder bulkRepairs;
    private final Acknowledger acknowledger;
    private final PathState path;
    private final LinkSender sender;

    public Link(LinkParts parts, BundleSink sink, DeliveryListener listener, long roundTripGuessNs, long nowNs) {
        this.parts = parts;
        inboundLoss = new LossMeter(parts.inbound(), Counter.DATAGRAMS, Counter.DATAGRAMS_LOST);
        inboundResidualLoss = new LossMeter(parts.inbound(), Counter.SEGMENTS, Counter.SEGMENTS_LOST);
        arrivals = new Arrivals(inboundLoss);
        reassembler =
                new Reassembler(parts.carrier().maxDatagramBytes(), parts.bufferBytes(), sink, inboundResidualLoss);
        timelyRepairs = new RepairDecoder(parts.carrier().maxDatagramBytes());
        bulkRepairs = new RepairDecoder(parts.carrier().maxDatagramBytes());
        acknowledger = new Acknowledger(arrivals, reassembler);
        path = new PathState(parts, roundTripGuessNs, nowNs);
        sender = new LinkSender(parts, acknowledger, path, listener);
    }

    public LinkSender sender() {
        return sender;
    }

    /** Takes a datagram that had {@code wireBytes} with its carrier's headers, and reached the box at {@code arrivalNs}. */
    public Verdict onDatagram(byte[] bytes, int from, int to, int wireBytes, long arrivalNs, long nowNs) {
        int sealAt = to - parts.receivingSeal().length();
        if (sealAt - from < Datagram.HEADER_BYTES || to - from > parts.carrier().maxDatagramBytes()) {
            return Verdict.MALFORMED;
        }
        long number = Numbers.expand(Datagram.lowNumber(bytes, from), arrivals.largest());
        if (!parts.receivingSeal().fits(bytes, from, sealAt, number)) {
            return Verdict.UNSEALED;
        }
        if (!Datagram.hasOurVersion(bytes, from, to) || !datagram.parse(bytes, from, sealAt)) {
            return Verdict.MALFORMED;
        }
        if (!arrivals.isNew(number)) {
            return Verdict.DUPLICATE;
        }
        arrivals.add(number, arrivalNs, nowNs);
        count(wireBytes);
        take(number, nowNs);
        return Verdict.TAKEN;
    }

    /** Sends the acknowledgements, pings and probes that are due, and returns when to be called again. */
    public long onTick(long nowNs) {
        long senderNs = sender.onTick(nowNs);
        if (acknowledger.dueNs(nowNs) <= nowNs) {
            sender.sendAck(nowNs);
        }
        return Math.min(senderNs, acknowledger.dueNs(nowNs));
    }

    /** Whether the peer has answered, and has not fallen silent since. */
    public boolean isAlive() {
        return path.liveness.isAlive();
    }

    /** Takes a sign of life that came some other way. */
    public void onPeerHeard() {
        path.liveness.nudge();
    }

    /** Takes a sign that the peer may be out of reach. */
    public void onPeerDoubted(long nowNs) {
        path.liveness.doubt(nowNs);
    }

    public long roundTripNs() {
        return path.roundTrip.smoothedNs();
    }

    public int pathBytes() {
        return path.size.bytes();
    }

    @Override
    public boolean isSettled(long bundle) {
        return reassembler.isSettled(bundle);
    }

    @Override
    public long settledBelow() {
        return reassembler.bundleFloor();
    }

    /** Sets the gauges. */
    public void report(long nowNs) {
        parts.outbound().set(Counter.LOSS_PPM, path.loss.millionths(nowNs));
        parts.outbound().set(Counter.RESIDUAL_LOSS_PPM, path.residualLoss.millionths(nowNs));
        parts.outbound().set(Counter.PATH_BYTES, pathBytes());
        parts.inbound().set(Counter.LOSS_PPM, inboundLoss.millionths(nowNs));
        parts.inbound().set(Counter.RESIDUAL_LOSS_PPM, inboundResidualLoss.millionths(nowNs));
    }

    private void take(long number, long nowNs) {
        if (datagram.hasAck()) {
            sender.onAck(datagram.ack(), nowNs);
        }
        if (datagram.hasFloor()) {
            reassembler.raiseFloor(reassembler.expand(datagram.floor()), nowNs);
        }
        if (datagram.hasSegment()) {
            onSegment(datagram.segment(), number, nowNs);
        } else if (datagram.hasRepair()) {
            onRepair(datagram.repair(), number, nowNs);
        }
        if (datagram.hasSegment() || datagram.wantsAckSoon()) {
            path.liveness.onPeerAsks(nowNs);
            acknowledger.owe(datagram.wantsAckSoon(), nowNs);
        }
        path.liveness.nudge();
    }

    private void onSegment(Segment segment, long datagramNumber, long nowNs) {
        reassemble(segment, nowNs);
        if (segment.has(Segment.PROTECTED)) {
            RepairDecoder decoder = segment.has(Segment.TIMELY) ? timelyRepairs : bulkRepairs;
            decoder.onSegment(segment, datagramNumber);
            recover(decoder, nowNs);
        }
    }

    private void onRepair(Repair repair, long datagramNumber, long nowNs) {
        RepairDecoder decoder = repair.timely ? timelyRepairs : bulkRepairs;
        decoder.onRepair(repair, datagramNumber);
        recover(decoder, nowNs);
        // The sender holds a retransmission back until it hears that the repairs were not enough.
        acknowledger.owe(decoder.fallsShort(repair), nowNs);
    }

    private void recover(RepairDecoder decoder, long nowNs) {
        for (Segment segment = decoder.poll(); segment != null; segment = decoder.poll()) {
            segment.flags |= Segment.RESENT;
            reassemble(segment, nowNs);
        }
    }

    private void reassemble(Segment segment, long nowNs) {
        segment.number = reassembler.expand((int) segment.number);
        reassembler.add(segment, nowNs);
    }

    private void count(int wireBytes) {
        Segment segment = datagram.segment();
        Counters inbound = parts.inbound();
        if (datagram.hasRepair()) {
            inbound.add(Counter.CONTROL_BYTES_RECEIVED, wireBytes);
            inbound.add(Counter.LOSS_REPAIR_BYTES, wireBytes);
        } else if (!datagram.hasSegment()) {
            (datagram.wantsAckSoon() ? inbound : parts.outbound()).add(Counter.CONTROL_BYTES_RECEIVED, wireBytes);
        } else if (segment.isFiller() || segment.has(Segment.RESENT)) {
            inbound.add(Counter.CONTROL_BYTES_RECEIVED, wireBytes);
            inbound.add(Counter.LOSS_REPAIR_BYTES, segment.isFiller() ? 0 : wireBytes);
        } else {
            inbound.add(Counter.BYTES_IN, wireBytes);
            inbound.add(Counter.LINK_OVERHEAD_BYTES, wireBytes - segment.length());
        }
    }
}
