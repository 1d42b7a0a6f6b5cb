package org.refrain.analyzer.link;

import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/** A link with room to spare: each frame comes when it was captured, and leaves alone. */
@Internal
public final class CapturedPace implements Pace {
    /** Longer silences are cut to this, so that an idle night costs no time to simulate. */
    private static final long LONGEST_SILENCE_NS = Moment.SECOND;
    /** The link carries 1 Gbit/s at most, so that a capture without timestamps is not all in flight at once. */
    private static final long LEAST_NS_PER_BYTE = 8;

    private final BoxPair boxes;
    private long lastElapsedNs;

    public CapturedPace(BoxPair boxes) {
        this.boxes = boxes;
    }

    @Override
    public void send(SimulatedBox from, Frame frame, long elapsedNs) {
        long leastNs = Math.max(LEAST_NS_PER_BYTE * frame.length(), boxes.roundTripNs() / MAX_DATAGRAMS_IN_FLIGHT);
        boxes.run(Math.max(leastNs, Math.min(elapsedNs - lastElapsedNs, LONGEST_SILENCE_NS)));
        lastElapsedNs = elapsedNs;
        boxes.offer(from, frame);
        boxes.run(0);
    }
}
