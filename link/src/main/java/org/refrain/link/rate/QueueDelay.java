package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/**
 * How long datagrams wait on their way to the peer: their one-way delay above its base. The base is the least of the
 * last two epochs, so it follows drifting clocks and longer routes.
 */
final class QueueDelay {
    static final long EPOCH_NS = 5 * Moment.SECOND;

    /** A queue stands if no datagram got through faster for this long. Anything shorter is jitter. */
    private static final long STANDING_NS = 15 * Moment.MILLISECOND;

    private static final long LEAST_TARGET_NS = 4 * Moment.MILLISECOND;
    private static final long MOST_JITTER_NS = 10 * Moment.MILLISECOND;
    private static final long MOST_STALL_NS = 300 * Moment.MILLISECOND;

    private final Trail trail;
    private final Moment epoch = new Moment();
    private long leastNs = Long.MAX_VALUE;
    private long earlierLeastNs = Long.MAX_VALUE;
    private long standingNs;
    private long jitterNs;
    private long stallNs;
    private long roundTripNs;

    QueueDelay(Trail trail) {
        this.trail = trail;
    }

    /** Takes the sample that made the trail's newest point. */
    void add(AckSample sample) {
        if (!epoch.isWithin(EPOCH_NS, sample.nowNs)) {
            earlierLeastNs = epoch.isWithin(2 * EPOCH_NS, sample.nowNs) ? leastNs : Long.MAX_VALUE;
            leastNs = Long.MAX_VALUE;
            epoch.mark(sample.nowNs);
        }
        leastNs = Math.min(leastNs, sample.oneWayNs);
        standingNs = trail.leastOneWayNs(trail.ageOf(STANDING_NS, 1));
        if (trail.size() > 2) {
            // The second difference, so that a queue which grows steadily is not taken for jitter.
            long bendNs = Math.abs(sample.oneWayNs - 2 * trail.at(1).oneWayNs + trail.at(2).oneWayNs) / 2;
            jitterNs += (Math.min(bendNs, 2 * MOST_JITTER_NS) - jitterNs) / 32;
        }
        long emptyNs = Math.max(0, sample.roundTripNs - queuedNs(sample.oneWayNs));
        if (trail.size() == 1) {
            roundTripNs = emptyNs;
            return;
        }
        // One acknowledgement that was stuck on its way back does not make the path longer.
        roundTripNs += Math.min(emptyNs - roundTripNs, roundTripNs + LEAST_TARGET_NS) / 8;
        double kept = Math.exp((double) (trail.at(1).sentNs - sample.sentNs) / (2 * EPOCH_NS));
        stallNs = Math.max(Math.round(stallNs * kept), Math.min(MOST_STALL_NS, sample.roundTripNs - roundTripNs));
    }

    /** The queue that stands now. */
    long queueNs() {
        return Math.max(0, queuedNs(standingNs));
    }

    long queuedNs(long oneWayNs) {
        return oneWayNs - baseNs();
    }

    long baseNs() {
        return Math.min(leastNs, earlierLeastNs);
    }

    long jitterNs() {
        return Math.min(jitterNs, MOST_JITTER_NS);
    }

    long stallNs() {
        return stallNs;
    }

    /** The least queue that can be told from none. */
    long discernibleNs() {
        return LEAST_TARGET_NS + 2 * jitterNs();
    }

    /** Whether the queue is long enough to be overflowing. */
    boolean isLong() {
        return queueNs() > discernibleNs() + roundTripNs / 4;
    }

    /** Without the queue on the way there, but with any on the way back. */
    long roundTripNs() {
        return roundTripNs;
    }

    /** Takes a delay that was measured with no queue of ours. */
    void rebase(long oneWayNs) {
        roundTripNs += Math.max(0, queuedNs(oneWayNs));
        leastNs = oneWayNs;
        earlierLeastNs = oneWayNs;
    }
}
