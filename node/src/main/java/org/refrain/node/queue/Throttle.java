package org.refrain.node.queue;

import org.refrain.common.link.Moment;
import org.refrain.common.link.WanChannel;

/** Books the line for everything that leaves for the WAN, and says when it is free again. */
final class Throttle {
    /** How far a late wake-up may catch up at once. */
    private static final long BURST_NS = 2 * Moment.MILLISECOND;

    /** Control frames skip the queue. They cannot book the line for longer than its own buffer would have held them. */
    private static final long MAX_DEBT_NS = 10 * Moment.SECOND;

    private final WanChannel wan;
    private final int overheadBytes;
    private double nanosPerByte;
    private boolean started;
    /** What was sent and has yet to cross the line. Below zero, it is what may be caught up. */
    private double debtBytes;

    private long chargedNs;
    private long chargedBytes;

    /** {@code overheadBytes} is what the line takes for each frame beside its bytes. */
    Throttle(WanChannel wan, int overheadBytes) {
        this.wan = wan;
        this.overheadBytes = overheadBytes;
    }

    /** A rate of 0 is no limit. */
    void setRate(long bitsPerSecond) {
        nanosPerByte = bitsPerSecond == 0 ? 0 : (double) Byte.SIZE * Moment.SECOND / bitsPerSecond;
    }

    boolean isFree() {
        return debtBytes <= 0;
    }

    long freeAtNs() {
        return chargedNs + (long) Math.ceil(debtBytes * nanosPerByte);
    }

    /** Books the line for all that was sent since the last call, control frames too, and returns those bytes. */
    int charge(long nowNs) {
        long bytes = wan.sentBytes() + overheadBytes * wan.sentFrames() - chargedBytes;
        chargedBytes += bytes;
        if (nanosPerByte == 0) {
            debtBytes = 0;
        } else {
            long elapsedNs = started ? nowNs - chargedNs : BURST_NS;
            debtBytes = Math.max(debtBytes - elapsedNs / nanosPerByte, -BURST_NS / nanosPerByte) + bytes;
            debtBytes = Math.min(debtBytes, FairQueue.MAX_FRAME_BYTES + MAX_DEBT_NS / nanosPerByte);
        }
        started = true;
        chargedNs = nowNs;
        return (int) bytes;
    }
}
