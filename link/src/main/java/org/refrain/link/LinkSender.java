package org.refrain.link;

import org.refrain.common.link.Half;
import org.refrain.link.rate.AckSample;
import org.refrain.link.rate.RateController;
import org.refrain.link.wire.Ack;

/**
 * The sending side of a link. The caller keeps the pace: when the line is free it lets a repair go, or else makes a
 * bundle. So frames wait unencoded, an idle link sends at once, and a full one fills its bundles with no timer.
 */
public final class LinkSender {
    private final RateController rate;
    private final PathState path;
    private final SendWindow window;
    private final Transmitter transmitter;
    private final Segmenter segmenter;
    private final Retransmitter retransmitter;

    LinkSender(LinkParts parts, Acknowledger acknowledger, PathState path, DeliveryListener listener) {
        this.path = path;
        rate = parts.rate();
        window = new SendWindow(parts.carrier().maxDatagramBytes(), parts.bufferBytes(), listener);
        transmitter = new Transmitter(parts, acknowledger, window, path);
        segmenter = new Segmenter(window, transmitter);
        retransmitter = new Retransmitter(window, transmitter, path, rate);
    }

    /** Whether another bundle may be sent. If not, an acknowledgement will make room. */
    public boolean hasRoom() {
        return window.hasRoomForBundle() && window.inFlightBytes() < rate.windowBytes();
    }

    /** The longest datagram that is known to reach the peer. */
    public int pathBytes() {
        return path.size.bytes();
    }

    /** The longest bundle that takes only one datagram. */
    public int datagramRoomBytes(int lane) {
        return transmitter.segmentRoomBytes(lane);
    }

    /**
     * Returns the number of the bundle that the next call must {@link #send}. Numbers rise, and may skip.
     *
     * @param timely whether the bundle will be {@link Reliability#TIMELY}, and so must not share a datagram with others
     */
    public long begin(int lane, boolean timely, long nowNs) {
        return segmenter.begin(lane, timely, nowNs);
    }

    /**
     * Takes a bundle of at most {@link Link#MAX_BUNDLE_BYTES}. Its last datagram may wait for the next bundle, or for
     * {@link #flush}.
     *
     * @param backlog whether more frames are already waiting
     */
    public void send(byte[] bundle, int length, Reliability reliability, boolean backlog, long nowNs) {
        path.protector.setBacklog(backlog, nowNs);
        segmenter.add(bundle, length, reliability, nowNs);
        if (backlog && !segmenter.isShareable()) {
            segmenter.flush(false, nowNs);
        }
    }

    /** Says that no bundle follows for now. */
    public void flush(long nowNs) {
        path.protector.setBacklog(false, nowNs);
        segmenter.flush(true, nowNs);
    }

    /** Has the next segment acknowledged at once, since something waits for its fate. */
    public void askSoon() {
        transmitter.askSoon();
    }

    public boolean hasRepairs() {
        return path.protector.isDue() || retransmitter.hasWaiting();
    }

    /** Sends one datagram that repairs a loss, and returns whether one was due. */
    public boolean sendRepair(long nowNs) {
        if (path.protector.isDue()) {
            transmitter.sendRepair(nowNs);
            return true;
        }
        return retransmitter.resendOne(nowNs);
    }

    /** Every segment below this one has arrived or was given up. */
    long floor() {
        return window.floor();
    }

    /** Whether a datagram was lost lately. */
    public boolean isLossy(long nowNs) {
        return path.isLossy(nowNs);
    }

    /** Whether a lost {@link Reliability#TIMELY} bundle can be repaired in time, so that it is worth waiting for. */
    public boolean repairsInTime() {
        return path.roundTrip.smoothedNs() < Retransmitter.TIMELY_NS || path.protector.protects(Reliability.TIMELY);
    }

    void onAck(Ack ack, long nowNs) {
        AckSample sample = transmitter.departures().onAck(ack, nowNs);
        if (sample == null) {
            return;
        }
        if (sample.isTimed) {
            path.roundTrip.add(sample.roundTripNs);
        }
        path.loss.add(sample.decidedDatagrams, sample.lostDatagrams, nowNs);
        rate.onAck(sample);
        // What was sent to a peer that was not there says nothing of the path.
        if (path.liveness.isAlive()) {
            path.protector.onAck(sample, rate.isOverrun(nowNs));
        }
        retransmitter.onAck(ack, transmitter.departures().decided(), nowNs);
        if (sample.isNews) {
            path.liveness.onAnswer(nowNs);
            transmitter.awaitTheRest(nowNs);
        }
    }

    void sendAck(long nowNs) {
        transmitter.sendAck(nowNs);
    }

    long onTick(long nowNs) {
        Liveness liveness = path.liveness;
        if (liveness.silentAtNs(nowNs) <= nowNs) {
            liveness.onSilence();
            segmenter.flush(false, nowNs);
            retransmitter.giveUpAll(nowNs);
            path.protector.clear();
        }
        // The first probe leaves before the first ping, so that the size is known as soon as the peer is.
        if (liveness.isAlive() || window.next() == 0) {
            probeSize(nowNs);
        }
        if (liveness.nextPingNs(nowNs) <= nowNs) {
            transmitter.sendPing(nowNs);
            liveness.onPingSent(nowNs);
        } else if (liveness.isAlive() && transmitter.floorDueNs(nowNs) <= nowNs) {
            transmitter.sendPing(nowNs);
        }
        long floorDueNs = liveness.isAlive() ? transmitter.floorDueNs(nowNs) : Half.NEVER;
        long livenessNs = Math.min(liveness.nextPingNs(nowNs), liveness.silentAtNs(nowNs));
        return Math.min(path.protector.onTick(nowNs), Math.min(floorDueNs, livenessNs));
    }

    private void probeSize(long nowNs) {
        int bytes = window.hasRoomForBundle() ? path.size.takeProbe() : PathSize.NO_PROBE;
        if (bytes != PathSize.NO_PROBE) {
            segmenter.flush(false, nowNs);
            transmitter.sendSizeProbe(bytes, nowNs);
        }
    }
}
