package org.refrain.link;

import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;

/** What the sending side knows of the way to its peer. */
final class PathState {
    private static final long LOSSY_NS = 10 * Moment.SECOND;

    final RoundTrip roundTrip;
    final Liveness liveness;
    final PathSize size;
    final Protector protector;
    /** Of datagrams, before repair. */
    final LossMeter loss;
    /** Of segments, after repair. */
    final LossMeter residualLoss;

    PathState(LinkParts parts, long roundTripGuessNs, long nowNs) {
        roundTrip = new RoundTrip(roundTripGuessNs);
        liveness = new Liveness(roundTrip, parts.sendingSeal().salt(), nowNs);
        size = new PathSize(parts.carrier().maxDatagramBytes());
        protector = new Protector(roundTrip, parts.carrier().maxDatagramBytes());
        loss = new LossMeter(parts.outbound(), Counter.DATAGRAMS, Counter.DATAGRAMS_LOST);
        residualLoss = new LossMeter(parts.outbound(), Counter.SEGMENTS, Counter.SEGMENTS_LOST);
    }

    boolean isLossy(long nowNs) {
        return loss.hasLostWithin(LOSSY_NS, nowNs);
    }
}
