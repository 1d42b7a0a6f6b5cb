package org.refrain.link.rate;

import java.util.Arrays;
import org.refrain.common.link.Moment;

/** The latest timed acknowledgements, by age: 0 is the newest. Rates are in bytes a second. */
final class Trail {
    private static final int POINTS = 256;
    private static final long LEAST_GAP_NS = 2 * Moment.MILLISECOND;

    /** One datagram that arrived, and the totals up to it. */
    static final class Point {
        long sentNs;
        long oneWayNs;
        long lineBytes;
        long decided;
        long lost;

        /** On the receiver's clock. */
        long arrivedNs() {
            return sentNs + oneWayNs;
        }

        void set(Point other) {
            sentNs = other.sentNs;
            oneWayNs = other.oneWayNs;
            lineBytes = other.lineBytes;
            decided = other.decided;
            lost = other.lost;
        }

        /** The rate at which the line passed on what was sent since the earlier point, had it lost nothing. */
        double passedRateSince(Point earlier) {
            return rate(lineBytes - earlier.lineBytes, arrivedNs() - earlier.arrivedNs());
        }

        double sentRateSince(Point earlier) {
            return rate(lineBytes - earlier.lineBytes, sentNs - earlier.sentNs);
        }

        double lossSince(Point earlier) {
            return (double) (lost - earlier.lost) / Math.max(1, decided - earlier.decided);
        }

        private static double rate(long bytes, long spanNs) {
            return (double) bytes * Moment.SECOND / Math.max(1, spanNs);
        }
    }

    private final Point[] points = new Point[POINTS];
    private long count;
    private long decided;
    private long lost;

    Trail() {
        Arrays.setAll(points, i -> new Point());
    }

    /** Returns whether the sample made a new point. */
    boolean add(AckSample sample) {
        decided += sample.decidedDatagrams;
        lost += sample.lostDatagrams;
        if (!sample.isTimed || (count > 0 && sample.sentNs + sample.oneWayNs - at(0).arrivedNs() < LEAST_GAP_NS)) {
            return false;
        }
        count++;
        Point point = at(0);
        point.sentNs = sample.sentNs;
        point.oneWayNs = sample.oneWayNs;
        point.lineBytes = sample.lineBytes;
        point.decided = decided;
        point.lost = lost;
        return true;
    }

    int size() {
        return (int) Math.min(count, POINTS);
    }

    Point at(int age) {
        return points[Math.floorMod(count - 1 - age, POINTS)];
    }

    /** The newest point that arrived so long before the newest of all and is so many points back, or else the oldest. */
    int ageOf(long spanNs, int leastAge) {
        int age = Math.min(leastAge, size() - 1);
        while (age < size() - 1 && at(0).arrivedNs() - at(age).arrivedNs() < spanNs) {
            age++;
        }
        return age;
    }

    long leastOneWayNs(int oldestAge) {
        long leastNs = Long.MAX_VALUE;
        for (int age = 0; age <= oldestAge; age++) {
            leastNs = Math.min(leastNs, at(age).oneWayNs);
        }
        return leastNs;
    }
}
