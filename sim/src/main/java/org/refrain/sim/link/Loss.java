package org.refrain.sim.link;

import java.util.SplittableRandom;
import org.refrain.common.frame.Frame;

/**
 * Gilbert's model: the link is either good or loses everything. The state is drawn anew about every {@code burstFrames}
 * frames or, if it is not 0, about every {@code fadeNs}.
 */
record Loss(double share, double burstFrames, long fadeNs) {
    /**
     * Unicast frames draw from a random sequence of their own. Two links with one seed therefore lose the same data
     * frames although only one carries control frames, and far fewer runs tell them apart.
     */
    static final class Chain {
        private final Loss loss;
        private final SplittableRandom unicastLuck;
        private final SplittableRandom multicastLuck;
        private boolean losing;
        private long nextDrawNs;

        Chain(Loss loss, SplittableRandom luck) {
            this.loss = loss;
            unicastLuck = luck.split();
            multicastLuck = luck.split();
        }

        boolean loses(Frame frame, long timeNs) {
            if (loss.share == 0) {
                return false;
            }
            if (loss.fadeNs > 0) {
                return isFaded(timeNs);
            }
            SplittableRandom luck = frame.length() > 0 && (frame.bytes()[0] & 1) != 0 ? multicastLuck : unicastLuck;
            if (luck.nextDouble() * loss.burstFrames < 1) {
                losing = luck.nextDouble() < loss.share;
            }
            return losing;
        }

        /** Fades come at the same times whatever the traffic is. */
        private boolean isFaded(long timeNs) {
            while (nextDrawNs <= timeNs) {
                losing = unicastLuck.nextDouble() < loss.share;
                nextDrawNs += 1 + (long) (unicastLuck.nextExponential() * loss.fadeNs);
            }
            return losing;
        }
    }
}
