package org.refrain.analyzer.link;

import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;

/** Decides when each frame of a capture reaches its box, and runs the boxes' clock to match. */
@Internal
public interface Pace {
    /** A link is slowed until a round trip holds no more datagrams than this, so that its window never fills. */
    int MAX_DATAGRAMS_IN_FLIGHT = 4000;

    /** {@code elapsedNs} is the frame's time since the capture began. */
    void send(SimulatedBox from, Frame frame, long elapsedNs);
}
