package org.refrain.link.rate;

/** The rate that the operator gave, or none. If the line is slower, only its own drops can slow the hosts down. */
public final class FixedRate implements RateController {
    private final long bitsPerSecond;
    private final Trail trail = new Trail();
    private final QueueDelay delay = new QueueDelay(trail);
    private final LossCeiling ceiling = new LossCeiling();

    public FixedRate(long bitsPerSecond) {
        this.bitsPerSecond = bitsPerSecond;
    }

    @Override
    public long bitsPerSecond(long nowNs) {
        return bitsPerSecond;
    }

    @Override
    public long windowBytes() {
        return Long.MAX_VALUE;
    }

    @Override
    public long stallNs() {
        return delay.stallNs();
    }

    @Override
    public void onAck(AckSample sample) {
        if (trail.add(sample)) {
            delay.add(sample);
            ceiling.add(trail, delay.roundTripNs(), true, sample.nowNs);
        }
    }

    @Override
    public void onHeldBack(long nowNs) {}

    @Override
    public boolean isOverrun(long nowNs) {
        return delay.isLong() || ceiling.isOnTrial();
    }

    @Override
    public boolean isCongested(long nowNs) {
        return isOverrun(nowNs);
    }
}
