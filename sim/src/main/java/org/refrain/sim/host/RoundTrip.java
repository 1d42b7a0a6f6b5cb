package org.refrain.sim.host;

/** TCP's estimate of the round trip, by RFC 6298 with Linux's floor. */
final class RoundTrip {
    static final long LEAST_TIMEOUT_NS = 200_000_000;

    private static final long FIRST_TIMEOUT_NS = 1_000_000_000;

    private long latestNs;
    private long leastNs;
    private long smoothedNs;
    private long variationNs;

    void sample(long sampleNs) {
        latestNs = sampleNs;
        if (smoothedNs == 0) {
            leastNs = sampleNs;
            smoothedNs = sampleNs;
            variationNs = sampleNs / 2;
        } else {
            leastNs = Math.min(leastNs, sampleNs);
            variationNs += (Math.abs(sampleNs - smoothedNs) - variationNs) / 4;
            smoothedNs += (sampleNs - smoothedNs) / 8;
        }
    }

    long latestNs() {
        return latestNs;
    }

    long leastNs() {
        return leastNs;
    }

    long smoothedNs() {
        return smoothedNs;
    }

    long timeoutNs() {
        return smoothedNs == 0 ? FIRST_TIMEOUT_NS : smoothedNs + Math.max(LEAST_TIMEOUT_NS, 4 * variationNs);
    }
}
