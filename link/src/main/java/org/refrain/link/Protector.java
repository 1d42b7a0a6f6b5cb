package org.refrain.link;

import org.refrain.common.link.Moment;
import org.refrain.link.fec.LossModel;
import org.refrain.link.fec.RepairEncoder;
import org.refrain.link.fec.RepairSchedule;
import org.refrain.link.rate.AckSample;
import org.refrain.link.wire.Numbers;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/**
 * Protects segments with repair datagrams, where the path loses some and a retransmission would take too long. Calls have a
 * stream of their own, so that their repairs are short and prompt beside a download.
 */
final class Protector {
    /** What a segment must leave free in its datagram, so that its repairs fit in theirs. */
    static final int ROOM_BYTES = Segment.SYMBOL_BYTES + Repair.OVERHEAD_BYTES;

    /** From this round trip on, retransmission alone is too slow for a call, and for bulk if loss is frequent. */
    private static final long NEAR_NS = 30 * Moment.MILLISECOND;
    /** From this one on, it is too slow for bulk at any loss. */
    private static final long FAR_NS = 100 * Moment.MILLISECOND;

    /** Three of a call's usual gaps of 20 ms, with room for jitter. */
    private static final long TIMELY_HORIZON_NS = 65 * Moment.MILLISECOND;

    /** A call has no second chance, so it gets the wider margin. */
    private static final double TIMELY_DEVIATIONS = 3;

    private static final double BULK_DEVIATIONS = 2.3;

    /** Bulk pays evenly for no shorter window than this, since the shorter a window, the dearer its margin. */
    private static final int MIN_BULK_SYMBOLS = 64;

    /** A segment that repairs fail to mend is sent again later by its horizon, so that is a part of the round trip. */
    private static final int BULK_HORIZONS_IN_ROUND_TRIP = 3;

    private final LossModel loss = new LossModel();
    private final RoundTrip roundTrip;
    private final Stream timely;
    private final Stream bulk;
    private final Moment backlog = new Moment();
    private boolean congested;
    /** Whether frames have waited for the line for so long that their queue would ride out a retransmission. */
    private boolean saturated;

    private final class Stream {
        final RepairEncoder encoder;
        final RepairSchedule schedule;
        /** For each symbol, the latest datagram with a repair of it. */
        final long[] lastRepair = new long[Numbers.WINDOW];

        long latest;

        Stream(boolean isTimely, double deviations, int maxDatagramBytes) {
            encoder = new RepairEncoder(isTimely, maxDatagramBytes);
            schedule = new RepairSchedule(loss, deviations);
        }

        void add(SentSegment sent, int minSymbols, long nowNs) {
            latest = encoder.add(sent.segment);
            lastRepair[Numbers.slot(latest)] = Numbers.NONE;
            schedule.onSymbol(minSymbols, nowNs);
        }

        Repair repair(long datagram) {
            for (int i = 0; i < schedule.count(); i++) {
                lastRepair[Numbers.slot(latest - i)] = datagram;
            }
            schedule.onRepair();
            return encoder.repair(schedule.count(), datagram);
        }
    }

    Protector(RoundTrip roundTrip, int maxDatagramBytes) {
        this.roundTrip = roundTrip;
        timely = new Stream(true, TIMELY_DEVIATIONS, maxDatagramBytes);
        bulk = new Stream(false, BULK_DEVIATIONS, maxDatagramBytes);
    }

    /** What a full queue drops calls for less traffic, not for more. */
    void onAck(AckSample sample, boolean isCongested) {
        congested = isCongested;
        if (!congested) {
            loss.add(sample.decidedDatagrams, sample.lostDatagrams);
        }
    }

    /** Says whether frames are waiting for the line. */
    void setBacklog(boolean waiting, long nowNs) {
        if (waiting) {
            backlog.markFirst(nowNs);
        } else {
            backlog.forget();
        }
        saturated = backlog.isOlderThan(2 * roundTrip.smoothedNs(), nowNs);
    }

    boolean protects(Reliability reliability) {
        return loss.isLossy()
                && switch (reliability) {
                    case NONE, UNHURRIED -> false;
                    case TIMELY -> roundTrip.smoothedNs() > NEAR_NS;
                    case FULL ->
                        roundTrip.smoothedNs() > (loss.isFrequent() && !saturated ? NEAR_NS : FAR_NS) && !congested;
                };
    }

    /** Takes a segment that is about to be sent, for the first time or again. */
    void protect(SentSegment sent, long nowNs) {
        if (!protects(sent.reliability)) {
            return;
        }
        if (sent.reliability == Reliability.TIMELY) {
            timely.add(sent, 1, nowNs);
        } else {
            bulk.add(sent, MIN_BULK_SYMBOLS, nowNs);
        }
    }

    /** Whether a repair of this segment left after the datagram {@code decided}, and so may yet mend it. */
    boolean mayMend(Segment segment, long decided) {
        return segment.has(Segment.PROTECTED)
                && (segment.has(Segment.TIMELY) ? timely : bulk).lastRepair[Numbers.slot(segment.symbol)] > decided;
    }

    boolean isDue() {
        return timely.schedule.isDue() || bulk.schedule.isDue();
    }

    /** The repair that is due, for the datagram of that number. */
    Repair takeRepair(long datagram) {
        return (timely.schedule.isDue() ? timely : bulk).repair(datagram);
    }

    /** Sends no more repairs for the segments so far. */
    void clear() {
        timely.schedule.clear();
        bulk.schedule.clear();
    }

    /** Returns when to be called again. A repair that has just fallen due calls for a tick at once, to be sent in. */
    long onTick(long nowNs) {
        boolean wasDue = isDue();
        long bulkHorizonNs = Math.max(NEAR_NS, roundTrip.smoothedNs() / BULK_HORIZONS_IN_ROUND_TRIP);
        long nextNs = Math.min(
                timely.schedule.onTick(TIMELY_HORIZON_NS, true, nowNs),
                bulk.schedule.onTick(bulkHorizonNs, !backlog.hasHappened() && roundTrip.smoothedNs() > FAR_NS, nowNs));
        return isDue() && !wasDue ? nowNs + 1 : nextNs;
    }
}
