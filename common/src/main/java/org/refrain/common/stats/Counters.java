package org.refrain.common.stats;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The values of every {@link Counter} for one direction. One thread owns them; others get a {@link #copy}. */
public final class Counters {
    private final long[] values = new long[Counter.values().length];

    public void increment(Counter counter) {
        values[counter.ordinal()]++;
    }

    public void add(Counter counter, long amount) {
        values[counter.ordinal()] += amount;
    }

    public void countIn(Frame frame) {
        increment(Counter.FRAMES_IN);
        add(Counter.BYTES_IN, Ethernet.padded(frame.length()));
    }

    public void countOut(Frame frame) {
        increment(Counter.FRAMES_OUT);
        add(Counter.BYTES_OUT, Ethernet.padded(frame.length()));
    }

    public void set(Counter counter, long value) {
        values[counter.ordinal()] = value;
    }

    public long get(Counter counter) {
        return values[counter.ordinal()];
    }

    public Counters copy() {
        Counters copy = new Counters();
        System.arraycopy(values, 0, copy.values, 0, values.length);
        return copy;
    }

    /** The counters that are not zero. */
    @Override
    public String toString() {
        return Arrays.stream(Counter.values())
                .filter(counter -> get(counter) != 0)
                .map(counter -> counter + "=" + get(counter))
                .collect(Collectors.joining(" "));
    }

    /** Bytes kept off the WAN, net of the link's own bytes either way. Negative on a link that only costs. */
    public long netSavedBytes() {
        return get(Counter.SAVED_WHOLE_BYTES)
                + get(Counter.SAVED_PARTIAL_BYTES)
                + get(Counter.SAVED_COMPRESSION_BYTES)
                + get(Counter.SAVED_HEADER_BYTES)
                - get(Counter.LINK_OVERHEAD_BYTES)
                - get(Counter.CONTROL_BYTES_SENT)
                - get(Counter.CONTROL_BYTES_RECEIVED);
    }
}
