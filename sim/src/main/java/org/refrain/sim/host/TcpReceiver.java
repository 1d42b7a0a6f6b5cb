package org.refrain.sim.host;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Knows what has arrived, and when to say so: for every second segment, after 40 ms, or at once around a gap. */
final class TcpReceiver {
    private static final long DELAY_NS = 40_000_000;
    /** Linux answers each segment at the start and after a gap, while the sender's window is small. */
    private static final int QUICK_SEGMENTS = 16;

    private final Timers timers;
    private final Runnable acknowledge;
    private final Timers.Timer delayed;
    /** The end of each range beyond a gap, by its start. */
    private final NavigableMap<Long, Long> ranges = new TreeMap<>();
    /** The starts of the ranges that changed last, newest first. */
    private final Deque<Long> recent = new ArrayDeque<>();

    private long next;
    private long acknowledged;
    private int echo;
    private int unanswered;
    private int quickSegments = QUICK_SEGMENTS;

    TcpReceiver(Timers timers, Runnable acknowledge) {
        this.timers = timers;
        this.acknowledge = acknowledge;
        delayed = timers.newTimer(acknowledge);
    }

    long next() {
        return next;
    }

    int echo() {
        return echo;
    }

    void onSegment(long start, long end, int timestamp) {
        if (start <= acknowledged && (next == 0 || timestamp - echo > 0)) {
            echo = timestamp;
        }
        unanswered++;
        if (start == next && ranges.isEmpty()) {
            next = end;
            return;
        }
        quickSegments = QUICK_SEGMENTS;
        if (end > next) {
            insert(start, end);
        }
    }

    void acknowledgeIfDue() {
        if (unanswered > 0 && quickSegments > 0) {
            quickSegments--;
            acknowledge.run();
        } else if (unanswered > 1) {
            acknowledge.run();
        } else if (unanswered > 0 && !delayed.isSet()) {
            delayed.set(timers.nowNs() + DELAY_NS);
        }
    }

    void onAcknowledged() {
        acknowledged = next;
        unanswered = 0;
        delayed.cancel();
    }

    /** Returns how many SACK blocks there are. */
    int writeBlocks(int[] edges, int firstSequence) {
        int edge = 0;
        for (long start : recent) {
            edges[edge++] = firstSequence + (int) start;
            edges[edge++] = firstSequence + ranges.getOrDefault(start, start).intValue();
        }
        return edge / 2;
    }

    private void insert(long start, long end) {
        Map.Entry<Long, Long> before = ranges.floorEntry(start);
        boolean joins = before != null && before.getValue() >= start;
        long first = joins ? before.getKey() : start;
        long last = joins ? Math.max(end, before.getValue()) : end;
        Long afterEnd = ranges.remove(last);
        recent.remove(last);
        recent.remove(first);
        if (afterEnd != null) {
            last = afterEnd;
        }
        if (first == next) {
            next = last;
            return;
        }
        ranges.put(first, last);
        recent.addFirst(first);
        if (recent.size() > TcpHeader.MOST_BLOCKS) {
            recent.removeLast();
        }
    }
}
