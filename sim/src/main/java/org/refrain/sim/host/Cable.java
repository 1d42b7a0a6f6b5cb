package org.refrain.sim.host;

import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;

record Cable(FrameSink lan, FrameSink wan) implements Box {
    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        wan.accept(frame);
    }

    @Override
    public void onWanFrame(Frame frame, long nowNs) {
        lan.accept(frame);
    }

    @Override
    public void onTick(long nowNs) {}

    @Override
    public long nextDeadlineNs() {
        return Timers.NEVER;
    }
}
