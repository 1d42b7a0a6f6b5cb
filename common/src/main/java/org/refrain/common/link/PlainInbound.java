package org.refrain.common.link;

import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.WireFrame;

/** The inbound half of a box that only compresses. */
public final class PlainInbound implements Inbound {
    private final Counters counters;
    private final FrameSink lan;

    public PlainInbound(WanChannel wan, FrameSink lan) {
        counters = wan.inboundCounters();
        this.lan = lan;
    }

    @Override
    public void onPlainFrame(Frame frame, long nowNs) {
        counters.countOut(frame);
        lan.accept(frame);
    }

    @Override
    public void onEncodedFrame(WireFrame wire, long nowNs) {
        counters.increment(Counter.DROP_STALE);
    }

    @Override
    public DirectionStatus status(long nowNs) {
        return new DirectionStatus(PeerState.PASS_THROUGH, "", counters.copy());
    }
}
