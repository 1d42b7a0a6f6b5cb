package org.refrain.appliance.linux;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.refrain.common.Internal;
import org.refrain.common.link.Moment;

/** Puts the kernel's stamps of arrival, which are by the wall clock, on the clock of {@link System#nanoTime}. */
@Internal
public final class ArrivalClock {
    /** The socket option, and the type of its control message. */
    public static final int SO_TIMESTAMP = 29;

    private long offsetNs;

    /** Call it for each batch, since the wall clock may be set. */
    public void sync() {
        Instant wall = Instant.now();
        // In this order, a pause between the two makes an arrival late, and never early.
        offsetNs = System.nanoTime() - wall.getEpochSecond() * Moment.SECOND - wall.getNano();
    }

    /** Reads a struct timeval. */
    public long read(ByteBuffer bytes, int at) {
        return bytes.getLong(at) * Moment.SECOND + bytes.getLong(at + Long.BYTES) * 1000 + offsetNs;
    }
}
