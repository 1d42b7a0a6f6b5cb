package org.refrain.link.rate;

/** Turns acknowledgements into a pace. */
public interface RateController {
    long UNLIMITED = 0;

    /** The rate to keep to, with the line's own bytes around each frame, or {@link #UNLIMITED}. */
    long bitsPerSecond(long nowNs);

    /** How many bytes may be unacknowledged. */
    long windowBytes();

    /** The longest that the line has lately held datagrams up. The hosts need as much in hand to keep it busy. */
    long stallNs();

    void onAck(AckSample sample);

    /** Frames are waiting for the rate or the window. A sender with nothing to send learns little about the line. */
    void onHeldBack(long nowNs);

    /** Whether a loss now is the work of a full queue or a policer, and says nothing of the line's quality. */
    boolean isOverrun(long nowNs);

    /** Whether a loss now must be left for the hosts to see, since nothing else will slow them down. */
    boolean isCongested(long nowNs);
}
