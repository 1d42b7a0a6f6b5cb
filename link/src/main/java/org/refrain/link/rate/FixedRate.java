package org.refrain.link.rate;

import org.refrain.common.link.Moment;

/** The rate that the operator gave, or none. A round trip well above the shortest shows a queue that is not ours. */
public final class FixedRate implements RateController {
    private static final long QUEUE_NS = 20 * Moment.MILLISECOND;

    private long bitsPerSecond;
    private long shortestNs = Long.MAX_VALUE;
    private long latestNs;

    public FixedRate(long bitsPerSecond) {
        this.bitsPerSecond = bitsPerSecond;
    }

    public void set(long newBitsPerSecond) {
        bitsPerSecond = newBitsPerSecond;
    }

    @Override
    public long bitsPerSecond() {
        return bitsPerSecond;
    }

    @Override
    public long windowBytes() {
        return Long.MAX_VALUE;
    }

    @Override
    public void onAck(AckSample sample) {
        if (sample.isTimed) {
            latestNs = sample.roundTripNs;
            shortestNs = Math.min(shortestNs, latestNs);
        }
    }

    @Override
    public void onSilence(long nowNs) {
        shortestNs = Long.MAX_VALUE;
    }

    @Override
    public boolean isCongested(long nowNs) {
        return latestNs - shortestNs > QUEUE_NS;
    }
}
