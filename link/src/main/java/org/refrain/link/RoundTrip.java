package org.refrain.link;

import org.refrain.common.link.Moment;

/** The round trip, smoothed as TCP does it (RFC 6298). */
final class RoundTrip {
    private long smoothedNs;
    private long deviationNs;
    private boolean measured;

    RoundTrip(long guessNs) {
        smoothedNs = guessNs;
        deviationNs = guessNs / 2;
    }

    void add(long sampleNs) {
        deviationNs += measured ? (Math.abs(sampleNs - smoothedNs) - deviationNs) / 4 : sampleNs / 4 - deviationNs;
        smoothedNs += (sampleNs - smoothedNs) / (measured ? 8 : 1);
        measured = true;
    }

    long smoothedNs() {
        return smoothedNs;
    }

    /** An answer that takes longer than this has probably been lost. */
    long timeoutNs() {
        return smoothedNs + Math.max(4 * deviationNs, smoothedNs / 8) + Acknowledger.SOON_NS + 5 * Moment.MILLISECOND;
    }
}
