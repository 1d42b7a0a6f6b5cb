package org.refrain.link;

import org.refrain.common.link.Moment;

/**
 * The longest datagram that reaches the peer, found by trying (RFC 8899): a path may drop longer ones without a word.
 * The first try is the carrier's limit, which is right on most paths.
 */
final class PathSize {
    /** Taken to cross any path. */
    static final int BASE_BYTES = 512;

    static final int NO_PROBE = 0;

    private static final int STANDARD_BYTES = 1500;
    private static final int CLOSE_ENOUGH_BYTES = 8;
    private static final int TRIES = 3;
    /** So many long segments lost in a row put the size in doubt. */
    private static final int SUSPICIOUS_LOSSES = 4;

    private static final long RETRY_NS = 600 * Moment.SECOND;

    private final int limitBytes;
    private final Moment searched = new Moment();
    private int bytes = BASE_BYTES;
    /** The shortest size that is known to fail. */
    private int tooLongBytes;

    private int tryingBytes;
    private int failures;
    private boolean probeInFlight;
    private int lossesInARow;

    PathSize(int limitBytes) {
        this.limitBytes = limitBytes;
        tooLongBytes = limitBytes + 1;
        tryingBytes = limitBytes;
    }

    int bytes() {
        return bytes;
    }

    /** The size to try now, or {@link #NO_PROBE}. The caller must then report its fate. */
    int takeProbe() {
        if (probeInFlight) {
            return NO_PROBE;
        }
        probeInFlight = tryingBytes != NO_PROBE;
        return tryingBytes;
    }

    void onProbeArrived(long nowNs) {
        bytes = tryingBytes;
        lossesInARow = 0;
        chooseNext(nowNs);
    }

    void onProbeLost(long nowNs) {
        probeInFlight = false;
        if (++failures == TRIES) {
            tooLongBytes = tryingBytes;
            bytes = tryingBytes <= bytes ? BASE_BYTES : bytes;
            chooseNext(nowNs);
        }
    }

    /** The peer fell silent, which says nothing of the size. */
    void onProbeAbandoned() {
        probeInFlight = false;
    }

    void onSegmentArrived(int datagramBytes, long nowNs) {
        if (datagramBytes > bytes - bytes / 16) {
            lossesInARow = 0;
            // Only a path in use is worth searching again.
            if (tryingBytes == NO_PROBE && bytes < limitBytes && searched.isOlderThan(RETRY_NS, nowNs)) {
                tooLongBytes = limitBytes + 1;
                tryingBytes = limitBytes;
            }
        }
    }

    void onSegmentLost(int datagramBytes) {
        if (datagramBytes > BASE_BYTES && ++lossesInARow >= SUSPICIOUS_LOSSES && tryingBytes == NO_PROBE) {
            tryingBytes = bytes;
        }
    }

    private void chooseNext(long nowNs) {
        probeInFlight = false;
        failures = 0;
        searched.mark(nowNs);
        if (bytes < STANDARD_BYTES && tooLongBytes > STANDARD_BYTES) {
            tryingBytes = STANDARD_BYTES;
        } else {
            tryingBytes = tooLongBytes - bytes > CLOSE_ENOUGH_BYTES ? (bytes + tooLongBytes) / 2 : NO_PROBE;
        }
    }
}
