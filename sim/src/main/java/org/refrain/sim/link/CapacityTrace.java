package org.refrain.sim.link;

import java.nio.file.Path;
import java.util.Arrays;

/**
 * A recorded capacity in Mahimahi's format: each line is a time in milliseconds at which a 1,500-byte packet may cross.
 * It is replayed in a loop. Small frames share such a slot, and one that finds the queue empty is wasted.
 */
public final class CapacityTrace extends Capacity {
    private static final int SLOT_BYTES = 1514;
    private static final long MILLISECOND = 1_000_000;

    private final long[] slotsMs;
    private final long periodMs;

    private CapacityTrace(long[] slotsMs) {
        this.slotsMs = slotsMs;
        periodMs = slotsMs[slotsMs.length - 1];
    }

    public static CapacityTrace of(long... slotsMs) {
        long[] sorted = Arrays.stream(slotsMs).sorted().toArray();
        if (sorted.length == 0 || sorted[0] < 0 || sorted[sorted.length - 1] == 0 || !Arrays.equals(sorted, slotsMs)) {
            throw new IllegalArgumentException("a capacity trace's times must never fall, and must end after 0");
        }
        return new CapacityTrace(sorted);
    }

    /** Reads a file, which may be gzipped. {@link Traces#find} gives the path for a name. */
    public static CapacityTrace read(Path file) {
        return of(Traces.numbers(file));
    }

    @Override
    long bitsPerSecond() {
        return slotsMs.length * 8000L * SLOT_BYTES / periodMs;
    }

    @Override
    Transmitter newTransmitter() {
        return new Transmitter() {
            private long slot;
            private int bytesLeft = SLOT_BYTES;

            @Override
            public long finishNs(long startNs, int bytes) {
                for (; timeNs(slot) < startNs; slot++) {
                    bytesLeft = SLOT_BYTES;
                }
                for (bytesLeft -= bytes; bytesLeft < 0; slot++) {
                    bytesLeft += SLOT_BYTES;
                }
                return timeNs(slot);
            }
        };
    }

    private long timeNs(long slot) {
        return (slot / slotsMs.length * periodMs + slotsMs[(int) (slot % slotsMs.length)]) * MILLISECOND;
    }
}
