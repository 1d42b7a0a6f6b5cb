package org.refrain.link;

import java.util.Objects;
import org.refrain.common.link.Moment;
import org.refrain.link.rate.RateController;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Numbers;

/**
 * Learns each segment's fate from the acknowledgements, and sends a lost one again while that is of use. Loss to
 * congestion is not repaired: the hosts must see it.
 */
final class Retransmitter {
    /** A call's packet that is repaired later than this has missed its turn. */
    static final long TIMELY_NS = 60 * Moment.MILLISECOND;

    private static final long MIN_PATIENCE_NS = Moment.SECOND;
    private static final int PATIENCE_ROUND_TRIPS = 5;
    private static final int MAX_SENDS = 7;
    /** Each segment that arrives pays for this share of a retransmission, so that a dying link gets no storm. */
    private static final double EARNED_PER_ARRIVAL = 0.5;

    private static final double MAX_BUDGET = 256;

    private final SendWindow window;
    private final Transmitter transmitter;
    private final PathState path;
    private final RateController rate;
    private double budget = MAX_BUDGET / 8;
    /** No segment below this waits to be sent again. */
    private long firstWaiting = Long.MAX_VALUE;

    Retransmitter(SendWindow window, Transmitter transmitter, PathState path, RateController rate) {
        this.window = window;
        this.transmitter = transmitter;
        this.path = path;
        this.rate = rate;
    }

    /** A segment that the acknowledgement lacks is lost if its datagram is no later than {@code decided}. */
    void onAck(Ack ack, long decided, long nowNs) {
        long floor = Numbers.expand(ack.floor, window.floor());
        transmitter.onPeerFloor(floor);
        onArrived(window.floor(), floor, nowNs);
        long at = floor + ack.start;
        for (int i = 0; i < ack.ranges; i++) {
            onMissing(at, at + ack.missing[i], decided, nowNs);
            at += ack.missing[i];
            onArrived(at, at + ack.arrived[i], nowNs);
            at += ack.arrived[i];
        }
        if (!ack.partial) {
            onMissing(at, window.next(), decided, nowNs);
        }
    }

    boolean hasWaiting() {
        return firstWaiting < window.next();
    }

    /** Sends the oldest lost segment again, and returns whether there was one. */
    boolean resendOne(long nowNs) {
        for (firstWaiting = Math.max(firstWaiting, window.floor()); hasWaiting(); firstWaiting++) {
            SentSegment sent = window.get(firstWaiting);
            if (sent == null || sent.isInFlight() || sent.sends == 0) {
                continue;
            }
            if (isWorthResending(sent, nowNs)) {
                transmitter.send(sent, false, nowNs);
                return true;
            }
            giveUp(sent, nowNs);
        }
        firstWaiting = Long.MAX_VALUE;
        return false;
    }

    void giveUpAll(long nowNs) {
        while (window.floor() < window.next()) {
            SentSegment sent = Objects.requireNonNull(window.get(window.floor()));
            if (sent.segment.isFiller()) {
                path.size.onProbeAbandoned();
            }
            giveUp(sent, nowNs);
        }
    }

    private void onArrived(long from, long to, long nowNs) {
        for (long number = Math.max(from, window.floor()); number < Math.min(to, window.next()); number++) {
            SentSegment sent = window.get(number);
            if (sent == null || sent.sends == 0) {
                continue;
            }
            if (sent.segment.isFiller()) {
                path.size.onProbeArrived(nowNs);
            } else {
                path.size.onSegmentArrived(sent.datagramBytes, nowNs);
                path.residualLoss.add(1, 0, nowNs);
            }
            budget = Math.min(MAX_BUDGET, budget + EARNED_PER_ARRIVAL);
            window.settle(sent, true);
        }
    }

    private void onMissing(long from, long to, long decided, long nowNs) {
        for (long number = Math.max(from, window.floor()); number < Math.min(to, window.next()); number++) {
            SentSegment sent = window.get(number);
            if (sent != null && sent.isInFlight()) {
                if (sent.datagram > decided && sent.sends == 1) {
                    // All later segments left later still.
                    return;
                }
                if (sent.datagram <= decided && !path.protector.mayMend(sent.segment, decided)) {
                    onLost(sent, nowNs);
                }
            }
        }
    }

    private void onLost(SentSegment sent, long nowNs) {
        if (sent.segment.isFiller()) {
            path.size.onProbeLost(nowNs);
        } else {
            path.size.onSegmentLost(sent.datagramBytes);
        }
        if (budget >= 1 && !rate.isCongested(nowNs) && isWorthResending(sent, nowNs)) {
            budget--;
            window.onLeftFlight(sent);
            firstWaiting = Math.min(firstWaiting, sent.segment.number);
        } else {
            giveUp(sent, nowNs);
        }
    }

    private boolean isWorthResending(SentSegment sent, long nowNs) {
        long patienceNs = switch (sent.reliability) {
            case NONE -> Long.MIN_VALUE;
            case TIMELY -> TIMELY_NS;
            case UNHURRIED, FULL -> Math.max(MIN_PATIENCE_NS, PATIENCE_ROUND_TRIPS * path.roundTrip.smoothedNs());
        };
        return nowNs - sent.firstSentNs < patienceNs && sent.sends < MAX_SENDS && transmitter.fits(sent);
    }

    private void giveUp(SentSegment sent, long nowNs) {
        if (!sent.segment.isFiller()) {
            path.residualLoss.add(1, 1, nowNs);
        }
        window.settle(sent, false);
    }
}
