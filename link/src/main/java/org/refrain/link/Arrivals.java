package org.refrain.link;

import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.link.wire.Ack;
import org.refrain.link.wire.Numbers;

/**
 * Which datagrams have arrived, and which are lost. A gap is only undecided until it is older than the reordering that
 * this path has shown.
 */
final class Arrivals {
    private static final int MAX_REORDERING_MICROS = 250_000;
    private static final long REORDERING_HALF_LIFE_NS = 10 * Moment.SECOND;

    private final NumberSet seen = new NumberSet();
    /** When each number was reached or passed. */
    private final int[] passedMicros = new int[Numbers.WINDOW];

    private final LossMeter loss;
    private final Moment reorderingSeen = new Moment();
    private int reorderingMicros;
    /** When the largest reached the box, and when it was read. The wait between them is part of the round trip. */
    private long largestArrivalNs;

    private long largestNs;
    /** Every datagram up to this one has arrived or counts as lost. */
    private long decided = Numbers.NONE;

    private long received;

    Arrivals(LossMeter loss) {
        this.loss = loss;
    }

    long largest() {
        return seen.highest();
    }

    boolean isNew(long number) {
        return seen.isNew(number);
    }

    void add(long number, long arrivalNs, long nowNs) {
        if (number > largest()) {
            for (long passed = Math.max(largest() + 1, number - Numbers.WINDOW + 1); passed <= number; passed++) {
                passedMicros[Numbers.slot(passed)] = micros(nowNs);
            }
            largestArrivalNs = arrivalNs;
            largestNs = nowNs;
        } else {
            onLate(number, nowNs);
        }
        seen.add(number);
    }

    /** Decides all that can be, and returns whether that showed a loss. */
    boolean decide(long nowNs) {
        if (reorderingSeen.isOlderThan(REORDERING_HALF_LIFE_NS, nowNs)) {
            reorderingSeen.mark(nowNs);
            reorderingMicros /= 2;
        }
        long before = decided;
        long receivedBefore = received;
        for (; decided < largest(); decided++) {
            if (seen.contains(decided + 1)) {
                received++;
            } else if (nextDecisionNs(nowNs) > nowNs && largest() - decided < Numbers.WINDOW) {
                break;
            }
        }
        long lost = decided - before - (received - receivedBefore);
        if (decided > before) {
            loss.add(decided - before, lost, nowNs);
        }
        return lost > 0;
    }

    /** When the oldest undecided gap will count as a loss. */
    long nextDecisionNs(long nowNs) {
        if (decided == largest()) {
            return Half.NEVER;
        }
        return nowNs + 1000L * (reorderingMicros - (micros(nowNs) - passedMicros[Numbers.slot(decided + 1)]));
    }

    void describe(Ack ack, long nowNs) {
        ack.largest = (int) largest();
        ack.arrivalMicros = micros(largestArrivalNs);
        ack.delayUnits = (int) Math.min(Ack.MAX_DELAY_UNITS, (nowNs - largestNs) / Ack.DELAY_UNIT_NS);
        ack.undecided = (int) Math.min(Numbers.WINDOW, largest() - decided);
        ack.received = (int) received;
    }

    private void onLate(long number, long nowNs) {
        int lateMicros = Math.min(MAX_REORDERING_MICROS, micros(nowNs) - passedMicros[Numbers.slot(number)]);
        int withMargin = lateMicros + lateMicros / 4 + 250;
        if (withMargin > reorderingMicros / 2) {
            reorderingSeen.mark(nowNs);
        }
        reorderingMicros = Math.max(reorderingMicros, withMargin);
        if (number <= decided) {
            received++;
        }
    }

    private static int micros(long nowNs) {
        return (int) Math.floorDiv(nowNs, 1000);
    }
}
