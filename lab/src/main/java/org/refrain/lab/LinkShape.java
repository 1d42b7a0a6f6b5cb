package org.refrain.lab;

import java.time.Duration;

/**
 * What an emulated link is like, in each direction.
 *
 * @param loss the chance that a frame is lost after it has used its time on the link
 */
public record LinkShape(long bitsPerSecond, Duration roundTrip, double loss) {
    /** Fast and near enough never to be in a test's way. */
    public static final LinkShape IDEAL = new LinkShape(10_000_000_000L, Duration.ofMillis(2), 0);

    public static LinkShape of(int megabitsPerSecond, int roundTripMillis) {
        return new LinkShape(megabitsPerSecond * 1_000_000L, Duration.ofMillis(roundTripMillis), 0);
    }

    public LinkShape withLoss(double other) {
        return new LinkShape(bitsPerSecond, roundTrip, other);
    }

    /** The queue holds one round trip of frames, the classic size for a router's buffer. */
    long queueNs() {
        return roundTrip.toNanos();
    }

    /** Frames move once a tick, which keeps many links cheap and lengthens the round trip by about two ticks. */
    long tickNs() {
        return 500_000 + roundTrip.toNanos() / 100;
    }

    long transmitNs(int bytes) {
        return bytes * 8_000_000_000L / bitsPerSecond;
    }
}
