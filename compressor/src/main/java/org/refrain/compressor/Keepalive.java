package org.refrain.compressor;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;

/**
 * When to probe the peer, and what its answers say about the round trip and about whether it is alive. Probes are
 * frequent only while there is something at stake, so an idle or encrypted link pays almost nothing for them.
 */
final class Keepalive {
    private static final long BUSY_NS = 200 * Moment.MILLISECOND;
    private static final long ACTIVE_NS = 750 * Moment.MILLISECOND;
    private static final long SEARCHING_NS = 2 * Moment.SECOND;
    private static final long IDLE_NS = 10 * Moment.SECOND;
    /** With half a round trip added, encoding stops within a second and a round trip of the peer's death. */
    private static final long LEASE_NS = 900 * Moment.MILLISECOND;

    private static final long ACTIVE_AFTER_GAIN_NS = 30 * Moment.SECOND;
    private static final long WAKE_AFTER_GAIN_NS = 24 * 3600 * Moment.SECOND;
    private static final int BUSY_STORED_BYTES = 512 << 10;
    private static final int BUSY_GAINED_BYTES = 96 << 10;
    private static final int ACTIVE_STORED_BYTES = 192 << 10;
    private static final int MAX_OUTSTANDING = 64;

    private record Sent(long nonce, long atNs, DeliveryRecord.Mark mark) {}

    private final Deque<Sent> outstanding = new ArrayDeque<>();
    private final Moment probed = new Moment();
    private final Moment heard = new Moment();
    private final Moment unansweredSince = new Moment();
    private final Moment gained = new Moment();
    private long roundTripNs;
    private long storedBytes;
    private long gainedBytes;
    private boolean hurried;
    private boolean connecting;
    private boolean vouchedFor;

    void onPayload(int length, int gain, long nowNs) {
        storedBytes += length;
        if (gain > 0) {
            gainedBytes += gain;
            gained.mark(nowNs);
        }
    }

    /** A new session gets the benefit of the doubt. */
    void expectGain(long nowNs) {
        gained.mark(nowNs);
    }

    /** On a link that has paid before, the lease is renewed while TCP shakes hands, in time for the first data. */
    void onConnection(long nowNs) {
        connecting |= gained.isWithin(WAKE_AFTER_GAIN_NS, nowNs);
    }

    /** Brings the next probe forward, though not to more than five a second. */
    void hurry() {
        hurried = true;
    }

    /** While something else shows that the peer lives, probes stop as soon as the latest has been answered. */
    void setVouchedFor(boolean vouched) {
        vouchedFor = vouched;
    }

    long nextProbeNs(long nowNs) {
        if (vouchedFor && !hurried && outstanding.isEmpty()) {
            return Half.NEVER;
        }
        return probed.plus(interval(nowNs), nowNs);
    }

    void onProbeSent(long nonce, DeliveryRecord.Mark mark, long nowNs) {
        if (outstanding.size() == MAX_OUTSTANDING) {
            outstanding.removeFirst();
        }
        outstanding.addLast(new Sent(nonce, nowNs, mark));
        probed.mark(nowNs);
        unansweredSince.markFirst(nowNs);
        storedBytes = 0;
        gainedBytes = 0;
        hurried = false;
        connecting = false;
    }

    /** Returns the mark of the probe that this answers, or null. Earlier probes can then not be answered any more. */
    DeliveryRecord.@Nullable Mark onAnswer(long echo, long nowNs) {
        if (outstanding.stream().noneMatch(sent -> sent.nonce() == echo)) {
            return null;
        }
        Sent sent = outstanding.removeFirst();
        while (sent.nonce() != echo) {
            sent = outstanding.removeFirst();
        }
        // Quick to rise and slow to fall: a timeout that is too short costs more than one that is too long.
        long sample = nowNs - sent.atNs();
        roundTripNs += roundTripNs == 0 ? sample : (sample - roundTripNs) / (sample > roundTripNs ? 2 : 8);
        return sent.mark();
    }

    void forgetProbes() {
        outstanding.clear();
        unansweredSince.forget();
        probed.forget();
    }

    /** Any fresh word within the session shows that the peer is alive. */
    void onHeard(long nowNs) {
        heard.mark(nowNs);
        unansweredSince.forget();
    }

    boolean holdsLease(long nowNs) {
        return heard.isWithin(LEASE_NS + roundTripNs / 2, nowNs);
    }

    boolean isUnanswered(long spanNs, long nowNs) {
        return unansweredSince.isOlderThan(spanNs + roundTripNs, nowNs);
    }

    long roundTripNs() {
        return roundTripNs;
    }

    private long interval(long nowNs) {
        if (hurried || storedBytes >= BUSY_STORED_BYTES || gainedBytes >= BUSY_GAINED_BYTES) {
            return BUSY_NS;
        }
        if (unansweredSince.hasHappened()) {
            return isUnanswered(5 * Moment.SECOND, nowNs) ? SEARCHING_NS : Math.min(ACTIVE_NS, BUSY_NS + roundTripNs);
        }
        boolean active =
                connecting || storedBytes >= ACTIVE_STORED_BYTES || gained.isWithin(ACTIVE_AFTER_GAIN_NS, nowNs);
        return active ? ACTIVE_NS : IDLE_NS;
    }
}
