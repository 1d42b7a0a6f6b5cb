package org.refrain.sim.link;

/** A token bucket that starts full. A rate of 0 means that there is none. */
final class Policer {
    private final double bytesPerNs;
    private final long burstBytes;
    private double tokens;
    private long filledNs;

    Policer(long bitsPerSecond, long burstBytes) {
        bytesPerNs = bitsPerSecond / 8e9;
        this.burstBytes = burstBytes;
        tokens = (double) burstBytes;
    }

    boolean admits(int bytes, long timeNs) {
        if (bytesPerNs == 0) {
            return true;
        }
        tokens = Math.min((double) burstBytes, tokens + (timeNs - filledNs) * bytesPerNs);
        filledNs = timeNs;
        if (tokens < bytes) {
            return false;
        }
        tokens -= bytes;
        return true;
    }
}
