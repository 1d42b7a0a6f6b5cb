package org.refrain.sim.host;

/** CUBIC's congestion window in segments (RFC 9438), which leaves slow start when the delay rises, as HyStart does. */
final class Cubic {
    private static final double SCALE = 0.4;
    private static final double BETA = 0.7;
    private static final double RENO_GAIN = 3 * (1 - BETA) / (1 + BETA);
    private static final int FIRST_WINDOW = 10;
    private static final int LEAST_HYSTART_WINDOW = 16;
    private static final int HYSTART_SAMPLES = 8;
    private static final long LEAST_RISE_NS = 4_000_000;
    private static final long MOST_RISE_NS = 16_000_000;

    private final RoundTrip roundTrip;
    private double window = FIRST_WINDOW;
    private double threshold = Double.MAX_VALUE;
    private double peak;
    private double windowBeforeLoss;
    private double thresholdBeforeLoss;
    private long epochNs = Timers.NEVER;
    private double secondsToPeak;
    private double renoWindow;
    private int roundSamples;
    private long roundLeastNs = Long.MAX_VALUE;

    Cubic(RoundTrip roundTrip) {
        this.roundTrip = roundTrip;
    }

    int window() {
        return (int) window;
    }

    void onNewRound() {
        roundSamples = 0;
        roundLeastNs = Long.MAX_VALUE;
    }

    void grow(int segments, long nowNs) {
        if (window < threshold) {
            window = Math.min(threshold, window + segments);
            watchDelay();
            return;
        }
        if (epochNs == Timers.NEVER) {
            epochNs = nowNs;
            peak = Math.max(peak, window);
            secondsToPeak = Math.cbrt((peak - window) / SCALE);
            renoWindow = window;
        }
        double seconds = (nowNs - epochNs + roundTrip.leastNs()) / 1e9 - secondsToPeak;
        double target = Math.min(peak + SCALE * seconds * seconds * seconds, 1.5 * window);
        renoWindow += RENO_GAIN * segments / window;
        window = Math.max(renoWindow, window + Math.max(0, target - window) * segments / window);
    }

    /** Like Linux, it rounds down to whole segments, which matters when the window is small. */
    void onLoss() {
        windowBeforeLoss = window;
        thresholdBeforeLoss = threshold;
        peak = window < peak ? window * (1 + BETA) / 2 : window;
        threshold = Math.max(2, Math.floor(window() * BETA));
        window = threshold;
        epochNs = Timers.NEVER;
    }

    void onTimeout() {
        window = 1;
        peak = 0;
        epochNs = Timers.NEVER;
    }

    void undoLoss() {
        window = Math.max(window, windowBeforeLoss);
        threshold = Math.max(threshold, thresholdBeforeLoss);
    }

    private void watchDelay() {
        roundLeastNs = Math.min(roundLeastNs, roundTrip.latestNs());
        long riseNs = Math.max(LEAST_RISE_NS, Math.min(MOST_RISE_NS, roundTrip.leastNs() / 8));
        if (window >= LEAST_HYSTART_WINDOW
                && ++roundSamples > HYSTART_SAMPLES
                && roundLeastNs > roundTrip.leastNs() + riseNs) {
            threshold = window;
        }
    }
}
