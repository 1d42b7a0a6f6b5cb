package org.refrain.common.link;

import org.refrain.common.frame.Frame;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** The outbound half of a box that only decompresses. */
public final class PlainOutbound implements Outbound {
    private final WanChannel wan;

    public PlainOutbound(WanChannel wan) {
        this.wan = wan;
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        wan.send(frame);
    }

    @Override
    public DirectionStatus status(long nowNs) {
        return new DirectionStatus(
                PeerState.PASS_THROUGH, "", wan.outboundCounters().copy());
    }
}
