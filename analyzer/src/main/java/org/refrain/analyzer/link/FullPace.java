package org.refrain.analyzer.link;

import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;

/**
 * A full link: the next frame is always there, so bundles fill. The boxes take frames until they have sent a burst, and
 * then get the time that the line needs for it. Their own queue is left empty, as it would drop what hosts send again.
 */
@Internal
public final class FullPace implements Pace {
    /** For a link whose rate is not known. It hardly moves the savings. */
    public static final long USUAL_BITS_PER_SECOND = 5_000_000;

    /** No acknowledgement arrives within a burst, which at the usual rate stands for a round trip of 40 ms. */
    private static final int BURST_BYTES = 25_000;

    private final BoxPair boxes;
    private final double nanosPerByte;
    private long nearBytes;
    private long farBytes;
    private long frames;

    public FullPace(BoxPair boxes, long bitsPerSecond) {
        this.boxes = boxes;
        nanosPerByte = (double) Byte.SIZE * Moment.SECOND / bitsPerSecond;
    }

    @Override
    public void send(SimulatedBox from, Frame frame, long elapsedNs) {
        boxes.offer(from, frame);
        long burstBytes =
                Math.max(boxes.near().lineBytes() - nearBytes, boxes.far().lineBytes() - farBytes);
        if (burstBytes >= BURST_BYTES) {
            long leastNs = (boxes.sentFrames() - frames) * boxes.roundTripNs() / MAX_DATAGRAMS_IN_FLIGHT;
            boxes.run(Math.max(leastNs, Math.round(burstBytes * nanosPerByte)));
            nearBytes = boxes.near().lineBytes();
            farBytes = boxes.far().lineBytes();
            frames = boxes.sentFrames();
        }
    }
}
