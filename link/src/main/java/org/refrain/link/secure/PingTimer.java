package org.refrain.link.secure;

import org.refrain.common.link.Moment;

/**
 * Decides when an initiator asks whether its peer is still there. A question also renews a NAT's mapping, or makes a new
 * one. It is asked rarely on an idle link, and soon when traffic stops, which is how a restart or a new address looks.
 */
final class PingTimer {
    /** Longer than the gaps of a program that sends once a second. */
    static final long SUSPICIOUS_SILENCE_NS = 1200 * Moment.MILLISECOND;

    // An idle link's lone question and answer must not count as traffic that stopped.
    private static final int HEARD_FOR_TRAFFIC = 3;
    private static final int UNANSWERED_FOR_TRAFFIC = 2;

    private final long keepaliveNs;
    private long heardNs;
    private long sentNs;
    private long firstUnansweredNs;
    private long pingedNs = SecureChannel.NEVER;
    private long heardSincePing;
    private long unanswered;

    PingTimer(long keepaliveNs) {
        this.keepaliveNs = keepaliveNs;
    }

    void onPayloadSent(long nowNs) {
        sentNs = nowNs;
        if (unanswered++ == 0) {
            firstUnansweredNs = nowNs;
        }
    }

    void onPing(long nowNs) {
        sentNs = nowNs;
        pingedNs = nowNs;
        heardSincePing = 0;
    }

    void onHeard(boolean payload, long nowNs) {
        heardNs = nowNs;
        pingedNs = SecureChannel.NEVER;
        unanswered = 0;
        heardSincePing += payload ? 1 : 0;
    }

    boolean awaitsAnswer() {
        return pingedNs != SecureChannel.NEVER;
    }

    long pingedNs() {
        return pingedNs;
    }

    long nextPingNs() {
        long dueNs = Math.min(heardNs, sentNs) + keepaliveNs;
        if (heardSincePing >= HEARD_FOR_TRAFFIC) {
            return Math.min(dueNs, heardNs + SUSPICIOUS_SILENCE_NS);
        }
        if (unanswered >= UNANSWERED_FOR_TRAFFIC) {
            return Math.min(dueNs, firstUnansweredNs + SUSPICIOUS_SILENCE_NS);
        }
        return dueNs;
    }
}
