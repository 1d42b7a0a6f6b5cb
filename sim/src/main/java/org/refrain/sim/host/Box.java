package org.refrain.sim.host;

import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;

/** What stands between a site's hosts and the link. All times are on the box's own {@link Clock}. */
public interface Box {
    @FunctionalInterface
    interface Factory {
        Box start(FrameSink lan, FrameSink wan, long nowNs);
    }

    Factory CABLE = (lan, wan, nowNs) -> new Cable(lan, wan);

    void onLanFrame(Frame frame, long nowNs);

    void onWanFrame(Frame frame, long nowNs);

    /** Called at the deadline, after each batch of frames, and at the start of each run. */
    void onTick(long nowNs);

    /** Asked after each tick. {@link Long#MAX_VALUE} means never. */
    long nextDeadlineNs();
}
