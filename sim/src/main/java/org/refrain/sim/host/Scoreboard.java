package org.refrain.sim.host;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The segments that are not known to have arrived. One is lost once a later one has arrived in time (RACK, RFC 8985). */
final class Scoreboard {
    static final class Segment {
        final long start;
        final long end;
        private long sentNs;
        private long order;
        private int transmissions;

        Segment(long start, long end) {
            this.start = start;
            this.end = end;
        }
    }

    private static final int DUPLICATE_THRESHOLD = 3;

    private final RoundTrip roundTrip;
    private final NavigableMap<Long, Segment> outstanding = new TreeMap<>();
    private final NavigableMap<Long, Segment> lost = new TreeMap<>();
    /** In the order of their last transmission. */
    private final Set<Segment> inFlight = new LinkedHashSet<>();

    private long sent;
    private long newestArrivedOrder;
    private long newestRoundTripNs;
    private long highestArrived;
    private boolean sawReordering;
    private int patience = 1;

    Scoreboard(RoundTrip roundTrip) {
        this.roundTrip = roundTrip;
    }

    int inFlight() {
        return inFlight.size();
    }

    boolean isEmpty() {
        return outstanding.isEmpty();
    }

    @Nullable
    Segment firstLost() {
        return lost.isEmpty() ? null : lost.firstEntry().getValue();
    }

    Segment last() {
        return outstanding.lastEntry().getValue();
    }

    void onSent(Segment segment, long nowNs) {
        if (segment.transmissions++ == 0) {
            outstanding.put(segment.start, segment);
        } else {
            forgetState(segment);
        }
        segment.sentNs = nowNs;
        segment.order = ++sent;
        inFlight.add(segment);
    }

    /** Returns how many segments of the range are news. */
    int onArrived(long start, long end, long nowNs) {
        int count = 0;
        long sampleNs = 0;
        Iterator<Segment> segments = outstanding.subMap(start, end).values().iterator();
        for (; segments.hasNext(); count++) {
            Segment segment = segments.next();
            segments.remove();
            forgetState(segment);
            long tookNs = nowNs - segment.sentNs;
            boolean resent = segment.transmissions > 1;
            if (segment.order > newestArrivedOrder && (!resent || tookNs >= roundTrip.leastNs())) {
                newestArrivedOrder = segment.order;
                newestRoundTripNs = tookNs;
                sampleNs = resent ? sampleNs : tookNs;
            }
            sawReordering |= !resent && segment.end < highestArrived;
            highestArrived = Math.max(highestArrived, segment.end);
        }
        if (sampleNs > 0) {
            roundTrip.sample(sampleNs);
        }
        return count;
    }

    /** Returns when to look again. */
    long findLosses(boolean recovering, long nowNs) {
        for (Iterator<Segment> segments = inFlight.iterator(); segments.hasNext(); ) {
            Segment segment = segments.next();
            if (segment.order > newestArrivedOrder) {
                break;
            }
            boolean plain = !sawReordering && (recovering || newestArrivedOrder - segment.order >= DUPLICATE_THRESHOLD);
            long windowNs = plain ? 0 : Math.min(patience * roundTrip.leastNs() / 4, roundTrip.smoothedNs());
            long dueNs = segment.sentNs + newestRoundTripNs + windowNs;
            if (dueNs > nowNs) {
                return dueNs;
            }
            segments.remove();
            lost.put(segment.start, segment);
        }
        return Timers.NEVER;
    }

    void loseAll() {
        inFlight.clear();
        lost.putAll(outstanding);
    }

    /** What was taken for lost was only late, so wait longer from now on. */
    void onFalseAlarm() {
        sawReordering = true;
        patience++;
        lost.clear();
        inFlight.clear();
        outstanding.values().stream()
                .sorted((one, other) -> Long.compare(one.order, other.order))
                .forEach(inFlight::add);
    }

    private void forgetState(Segment segment) {
        if (!inFlight.remove(segment)) {
            lost.remove(segment.start);
        }
    }
}
