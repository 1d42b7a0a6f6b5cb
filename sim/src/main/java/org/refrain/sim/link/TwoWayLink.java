package org.refrain.sim.link;

import java.util.SplittableRandom;

/** Both directions of a link. Forward is from the near site to the far one. */
public record TwoWayLink(OneWayLink forward, OneWayLink backward) {
    public static TwoWayLink of(LinkShape forward, LinkShape backward, long seed, long nowNs) {
        SplittableRandom seeds = new SplittableRandom(seed);
        return new TwoWayLink(
                new OneWayLink(forward, seeds.nextLong(), nowNs), new OneWayLink(backward, seeds.nextLong(), nowNs));
    }

    /** Gives both directions the shape. */
    public void reshape(LinkShape shape, long nowNs) {
        forward.reshape(shape, nowNs);
        backward.reshape(shape, nowNs);
    }

    /** When the next frame arrives at either end, or {@link OneWayLink#NEVER}. */
    public long nextDeadlineNs() {
        return Math.min(forward.nextDeadlineNs(), backward.nextDeadlineNs());
    }

    public long offeredBytes() {
        return forward.offeredBytes() + backward.offeredBytes();
    }
}
