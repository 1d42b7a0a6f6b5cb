package org.refrain.analyzer.traffic;

import java.time.Duration;
import java.time.Instant;

/** Time since the first packet, from timestamps that may jitter, jump back or be missing. */
final class CaptureClock {
    /** A step back by more than this is a clock that was set, or a file out of order, and not jitter. */
    private static final long JITTER_NS = 1_000_000_000;
    /** A step forward by more than this is a clock that was set. */
    private static final long LONGEST_SILENCE_NS = Duration.ofDays(7).toNanos();

    private boolean started;
    private long startNs;
    private long latestNs;
    private long elapsedNs;
    private long jumps;

    long advanceTo(long timeNs) {
        long stepNs = timeNs - latestNs;
        if (!started) {
            started = true;
            startNs = timeNs;
            latestNs = timeNs;
        } else if (stepNs < -JITTER_NS || stepNs > LONGEST_SILENCE_NS) {
            jumps++;
            latestNs = timeNs;
        } else if (stepNs > 0 && elapsedNs + stepNs > 0) {
            elapsedNs += stepNs;
            latestNs = timeNs;
        }
        return elapsedNs;
    }

    Instant start() {
        return Instant.EPOCH.plusNanos(startNs);
    }

    long elapsedNs() {
        return elapsedNs;
    }

    long jumps() {
        return jumps;
    }
}
