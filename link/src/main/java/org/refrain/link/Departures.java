package org.refrain.link;

import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;
import org.refrain.link.rate.AckSample;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Numbers;

/** When each recent datagram left, and what the acknowledgements of them say about the path. */
final class Departures {
    private final long[] sentNs = new long[Numbers.WINDOW];
    /** What the line had been given, up to and with each datagram. */
    private final long[] lineBytes = new long[Numbers.WINDOW];

    private final AckSample sample = new AckSample();
    private long next;
    private long largestAcked = Numbers.NONE;
    private long decided = Numbers.NONE;
    private long received;
    private long lastProbe = Numbers.NONE;
    private int lastApartMicros;

    long next() {
        return next;
    }

    long largestAcked() {
        return largestAcked;
    }

    /** Each datagram up to this one has arrived or is lost. */
    long decided() {
        return decided;
    }

    long sentNs(long number) {
        return sentNs[Numbers.slot(number)];
    }

    void add(long lineBytesSoFar, boolean sizeProbe, long nowNs) {
        lastProbe = sizeProbe ? next : lastProbe;
        sentNs[Numbers.slot(next)] = nowNs;
        lineBytes[Numbers.slot(next++)] = lineBytesSoFar;
    }

    /** Returns null for an acknowledgement that a later one has overtaken, or that cannot be true. */
    @Nullable
    AckSample onAck(Ack ack, long nowNs) {
        long largest = Numbers.expand(ack.largest, next);
        if (largest < Math.max(0, largestAcked) || largest >= next || largest - ack.undecided < decided) {
            return null;
        }
        countLosses(largest - ack.undecided, Numbers.expand(ack.received, received + largest - decided));
        sample.nowNs = nowNs;
        sample.isNews = largest > largestAcked;
        sample.isTimed = sample.isNews && next - largest <= Numbers.WINDOW && ack.delayUnits < Ack.MAX_DELAY_UNITS;
        largestAcked = largest;
        if (sample.isTimed) {
            sample.sentNs = sentNs(largest);
            sample.lineBytes = lineBytes[Numbers.slot(largest)];
            measureDelay(ack, nowNs);
        }
        return sample;
    }

    private void measureDelay(Ack ack, long nowNs) {
        long roundTripNs = Math.max(0, nowNs - sample.sentNs - ack.delayUnits * Ack.DELAY_UNIT_NS);
        // The difference of two clocks wraps with its 32 bits, but its changes are small.
        int apartMicros = ack.arrivalMicros - (int) Math.floorDiv(sample.sentNs, 1000);
        long changeNs = 1000L * (apartMicros - lastApartMicros);
        lastApartMicros = apartMicros;
        // One way is never longer than both, so a greater change is a clock that stood still, as in a suspended
        // machine.
        if (Math.abs(changeNs) <= Math.max(roundTripNs, sample.roundTripNs) + Moment.MILLISECOND) {
            sample.oneWayNs += changeNs;
        }
        sample.roundTripNs = roundTripNs;
    }

    private void countLosses(long nowDecided, long nowReceived) {
        sample.decidedDatagrams = nowDecided - decided;
        sample.lostDatagrams = Math.max(0, sample.decidedDatagrams - (nowReceived - received));
        if (sample.lostDatagrams > 0 && lastProbe > decided && lastProbe <= nowDecided) {
            // A probe that was too long says nothing of the path's quality.
            sample.lostDatagrams--;
        }
        sample.lostDatagrams = Math.min(sample.lostDatagrams, sample.decidedDatagrams);
        decided = nowDecided;
        received = nowReceived;
    }
}
