package org.refrain.link.rate;

/** Turns acknowledgements into a pace. */
public interface RateController {
    long UNLIMITED = 0;

    /** The rate to keep to, with the line's own bytes around each frame, or {@link #UNLIMITED}. */
    long bitsPerSecond(long nowNs);

    /** How many bytes may be unacknowledged. */
    long windowBytes();

    void onAck(AckSample sample);

    /** Frames are waiting for the rate or the window. A sender with nothing to send learns little about the line. */
    void onHeldBack(long nowNs);

    /** Whether a loss now is the work of a full queue, which the hosts must get to see. */
    boolean isCongested(long nowNs);
}
