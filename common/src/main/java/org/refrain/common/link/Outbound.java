package org.refrain.common.link;

import org.refrain.common.frame.Frame;

/** The half that takes frames from the LAN to the WAN. */
public interface Outbound extends Half {
    void onLanFrame(Frame frame, long nowNs);

    /** Takes the {@link Frame#receipt} of a frame that never left. */
    default void onSendRefused(long receipt) {}

    /** Takes how long the frames now being read have waited for the CPU. */
    default void onBacklog(long lagNs, long nowNs) {}
}
