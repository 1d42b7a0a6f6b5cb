package org.refrain.sim.link;

import java.util.Arrays;

/** A value that changes in steps, from time 0 on. */
final class Timeline {
    private static final long ONCE = Long.MAX_VALUE;

    private final long[] startsNs;
    private final long[] values;
    private final long periodNs;

    private Timeline(long[] startsNs, long[] values, long periodNs) {
        this.startsNs = startsNs;
        this.values = values;
        this.periodNs = periodNs;
    }

    static Timeline constant(long value) {
        return new Timeline(new long[] {0}, new long[] {value}, ONCE);
    }

    static Timeline looping(long[] values, long stepNs) {
        long[] startsNs = new long[values.length];
        Arrays.setAll(startsNs, step -> step * stepNs);
        return new Timeline(startsNs, values, values.length * stepNs);
    }

    /** This timeline with one more step at its end. */
    Timeline from(long startNs, long value) {
        long lastNs = startsNs[startsNs.length - 1];
        if (periodNs != ONCE || startNs < lastNs) {
            throw new IllegalArgumentException("give steps in order of time, and none on top of a trace");
        }
        int step = startNs == lastNs ? values.length - 1 : values.length;
        Timeline longer = new Timeline(Arrays.copyOf(startsNs, step + 1), Arrays.copyOf(values, step + 1), ONCE);
        longer.startsNs[step] = startNs;
        longer.values[step] = value;
        return longer;
    }

    long at(long timeNs) {
        if (values.length == 1) {
            return values[0];
        }
        int found = Arrays.binarySearch(startsNs, timeNs % periodNs);
        return values[found >= 0 ? found : -found - 2];
    }
}
