package org.refrain.common.link;

import org.refrain.common.frame.Frame;
import org.refrain.common.wire.WireFrame;

/** The half that takes frames from the WAN to the LAN. */
public interface Inbound extends Half {
    void onPlainFrame(Frame frame, long nowNs);

    /** Takes an authentic frame whose envelope is well formed. */
    void onEncodedFrame(WireFrame wire, long nowNs);
}
