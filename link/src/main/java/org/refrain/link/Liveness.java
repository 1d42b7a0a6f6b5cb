package org.refrain.link;

import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;

/**
 * Whether the peer answers, and when to ping it. Traffic proves it alive, so pings go out only when an answer is overdue,
 * and every two minutes on a quiet link.
 */
final class Liveness {
    private static final long QUIET_NS = 120 * Moment.SECOND;
    /** The end that was pinged waits this much longer, so that one ping serves both. */
    private static final long QUIET_MARGIN_NS = 10 * Moment.SECOND;

    private static final long MIN_PING_GAP_NS = 10 * Moment.MILLISECOND;
    private static final long SLOWEST_FIRST_GAP_NS = 100 * Moment.MILLISECOND;
    private static final long NUDGE_GAP_NS = 200 * Moment.MILLISECOND;
    /** With the wait for a lazy acknowledgement, a dead peer costs under a second and two round trips. */
    private static final long PATIENCE_NS = 450 * Moment.MILLISECOND;

    private final RoundTrip roundTrip;
    private final long quietNs;
    private final Moment firstUnansweredPing = new Moment();
    private final Moment lastPing = new Moment();
    private long overdueNs;
    private long quietUntilNs = Half.NEVER;
    private boolean alive;
    private boolean nudged;

    /** {@code salt} differs between the ends, so that their pings do not cross for ever. */
    Liveness(RoundTrip roundTrip, long salt, long nowNs) {
        quietNs = QUIET_NS + Math.floorMod(salt, QUIET_MARGIN_NS / 2);
        this.roundTrip = roundTrip;
        overdueNs = nowNs;
    }

    boolean isAlive() {
        return alive;
    }

    /** Takes a datagram that calls for an answer. */
    void awaitAnswer(long sentNs, boolean soon) {
        overdueNs = Math.min(overdueNs, sentNs + roundTrip.timeoutNs() + (soon ? 0 : Acknowledger.LATEST_NS));
    }

    /** Takes an acknowledgement of a new datagram. The caller then names those that are still unanswered. */
    void onAnswer(long nowNs) {
        alive = true;
        nudged = false;
        firstUnansweredPing.forget();
        overdueNs = Half.NEVER;
        quietUntilNs = nowNs + quietNs;
    }

    /** Takes a ping or a segment. The peer would stop sending those if it heard no answers. */
    void onPeerAsks(long nowNs) {
        if (alive) {
            quietUntilNs = nowNs + QUIET_NS + QUIET_MARGIN_NS;
        }
    }

    /** Asks now, without waiting for traffic to go unanswered. */
    void doubt(long nowNs) {
        overdueNs = Math.min(overdueNs, nowNs);
    }

    /** A sign of life makes a silent peer worth a ping now. */
    void nudge() {
        nudged = !alive;
    }

    void onPingSent(long nowNs) {
        // A ping into the quiet gets the usual time for its answer before others follow.
        if (overdueNs <= nowNs) {
            firstUnansweredPing.markFirst(nowNs);
        }
        quietUntilNs = Half.NEVER;
        lastPing.mark(nowNs);
        nudged = false;
    }

    long nextPingNs(long nowNs) {
        if (!firstUnansweredPing.hasHappened()) {
            return Math.min(overdueNs, quietUntilNs);
        }
        long leastNs = Math.min(SLOWEST_FIRST_GAP_NS, Math.max(MIN_PING_GAP_NS, roundTrip.smoothedNs() / 4));
        long gapNs = Math.max(leastNs, (lastPing.plus(0, nowNs) - firstUnansweredPing.plus(0, nowNs)) / 3);
        return lastPing.plus(Math.min(gapNs, nudged ? NUDGE_GAP_NS : QUIET_NS), nowNs);
    }

    /** When the peer will count as silent, unless it answers. */
    long silentAtNs(long nowNs) {
        return alive && firstUnansweredPing.hasHappened()
                ? firstUnansweredPing.plus(roundTrip.timeoutNs() + PATIENCE_NS, nowNs)
                : Half.NEVER;
    }

    void onSilence() {
        alive = false;
    }
}
