package org.refrain.link.rate;

/** Turns acknowledgements into a pace. */
public interface RateController {
    long UNLIMITED = 0;

    /** The rate to keep to, with the line's own bytes around each frame, or {@link #UNLIMITED}. */
    long bitsPerSecond();

    /** How many bytes may be unacknowledged. */
    long windowBytes();

    void onAck(AckSample sample);

    /** The peer has stopped answering, and all that was in flight is given up. */
    void onSilence(long nowNs);

    /** Whether a loss now is the work of a full queue, which the hosts must get to see. */
    boolean isCongested(long nowNs);
}
