package org.refrain.link.secure;

import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.SharedKey;

/** The end that calls, and so may stand behind NAT. It starts every handshake and sends every keepalive. */
public final class Initiator<A> extends SecureChannel<A> {
    /** Below the 30 s after which Linux and many routers forget a UDP mapping. */
    public static final int DEFAULT_KEEPALIVE_SECONDS = 25;

    public static final int MAX_KEEPALIVE_SECONDS = 3600;

    static final long REKEY_NS = MAX_SESSION_NS / 2;
    static final int REKEY_DATAGRAMS = Session.MAX_DATAGRAMS / 2;

    private static final int QUICK_ATTEMPTS = 30;
    private static final long QUICK_RETRY_NS = Moment.SECOND;
    private static final long SLOW_RETRY_NS = 4 * Moment.SECOND;
    private static final long NO_ADDRESS_RETRY_NS = 100 * Moment.MILLISECOND;
    /** How long an answer may take, beyond the last handshake's round trip. */
    private static final long PATIENCE_NS = 500 * Moment.MILLISECOND;
    /** A round trip may be longer than the time between attempts. */
    private static final int MAX_OPEN_ATTEMPTS = 8;
    /** One lost ping and one lost handshake are only bad luck. */
    private static final int ATTEMPTS_UNTIL_LOST = 3;

    /** Bounds what a replayed recall can cost. */
    private static final long MIN_RECALL_GAP_NS = 5 * Moment.SECOND;

    private record Attempt(Handshake handshake, int index, long mac, long sentNs) {}

    private final Supplier<@Nullable A> addresses;
    private final int keepaliveSeconds;
    private final long instance;
    private final PingTimer pings;
    private final Deque<Attempt> open = new ArrayDeque<>();
    private final Moment recalled = new Moment();
    private int attempts;
    private int unanswered;
    private long nextAttemptNs;
    private long roundTripNs;
    private boolean refused;

    /** @param addresses asked where to send each attempt but the first of a rekeying; null while it does not know */
    public Initiator(
            SharedKey key,
            Supplier<@Nullable A> addresses,
            int keepaliveSeconds,
            SecureRandom random,
            ChannelOwner<A> owner,
            long nowNs) {
        super(key, random.nextInt(Keyring.SLOTS), random, owner);
        if (keepaliveSeconds < 1 || keepaliveSeconds > MAX_KEEPALIVE_SECONDS) {
            throw new IllegalArgumentException("a keepalive every " + keepaliveSeconds + " s");
        }
        this.addresses = addresses;
        this.keepaliveSeconds = keepaliveSeconds;
        instance = random.nextLong();
        pings = new PingTimer(keepaliveNs());
        nextAttemptNs = nowNs;
    }

    @Override
    public void tick(long nowNs) {
        super.tick(nowNs);
        if (nowNs >= attemptDueNs()) {
            attempt(nowNs);
        } else if (nowNs >= pingDueNs()) {
            ping(nowNs);
        }
    }

    @Override
    public long nextDeadlineNs() {
        return Math.min(super.nextDeadlineNs(), Math.min(attemptDueNs(), pingDueNs()));
    }

    @Override
    Verdict onHandshake(DatagramType type, byte[] datagram, A from, long nowNs) {
        if (type == DatagramType.RECALL) {
            return onRecall(datagram, nowNs);
        }
        if (type != DatagramType.RESPONSE) {
            return Verdict.MALFORMED;
        }
        for (Attempt attempt : open) {
            if (key.verify(attempt.mac(), datagram, Response.BYTES)) {
                open.remove(attempt);
                return onResponse(attempt, datagram, from, nowNs);
            }
        }
        return Verdict.STALE;
    }

    @Override
    Verdict onOtherSession(DatagramType type, byte[] datagram, int length, A from, long nowNs) {
        return Verdict.STALE;
    }

    @Override
    long keepaliveNs() {
        return keepaliveSeconds * Moment.SECOND;
    }

    @Override
    void onPayloadSent(long nowNs) {
        pings.onPayloadSent(nowNs);
    }

    @Override
    void onHeard(DatagramType type, long nowNs) {
        pings.onHeard(type == DatagramType.DATA, nowNs);
        unanswered = 0;
    }

    @Override
    ChannelStatus.State state() {
        if (refused) {
            return ChannelStatus.State.KEY_IN_USE;
        }
        return hasSession() && unanswered >= ATTEMPTS_UNTIL_LOST ? ChannelStatus.State.LOST : super.state();
    }

    /** A handshake is needed without a session, with an unanswered ping, and with keys that are wearing out. */
    private long attemptDueNs() {
        Session session = current();
        if (session == null || session.datagrams() >= REKEY_DATAGRAMS) {
            return nextAttemptNs;
        }
        long giveUpNs = pings.awaitsAnswer() ? pings.pingedNs() + roundTripNs + PATIENCE_NS : NEVER;
        return Math.max(nextAttemptNs, Math.min(giveUpNs, session.bornNs + REKEY_NS));
    }

    private long pingDueNs() {
        return hasSession() && !pings.awaitsAnswer() ? pings.nextPingNs() : NEVER;
    }

    private Verdict onRecall(byte[] datagram, long nowNs) {
        if (!key.verify(0, datagram, Recall.BYTES)) {
            return Verdict.UNAUTHENTIC;
        }
        if (pingDueNs() == NEVER || recalled.isWithin(MIN_RECALL_GAP_NS, nowNs)) {
            return Verdict.STALE;
        }
        recalled.mark(nowNs);
        ping(nowNs);
        return Verdict.ACCEPTED;
    }

    private void ping(long nowNs) {
        pings.onPing(nowNs);
        signal(DatagramType.PING);
    }

    private void attempt(long nowNs) {
        A to = unanswered == 0 && hasSession() ? peer() : addresses.get();
        if (to == null) {
            nextAttemptNs = nowNs + NO_ADDRESS_RETRY_NS;
            return;
        }
        if (open.size() == MAX_OPEN_ATTEMPTS) {
            open.remove().handshake().abandon();
        }
        byte[] datagram = Initiation.begin(key.id(), instance, ++attempts);
        Handshake handshake = Handshake.asInitiator(key, Initiation.prologue(datagram), random);
        int index = newIndex();
        new Initiation(index, keepaliveSeconds).write(handshake, key, datagram);
        open.add(new Attempt(handshake, index, Initiation.mac(datagram), nowNs));
        nextAttemptNs = nowNs + (++unanswered < QUICK_ATTEMPTS ? QUICK_RETRY_NS : SLOW_RETRY_NS);
        refused &= open.size() < ATTEMPTS_UNTIL_LOST;
        owner.transmit(datagram, datagram.length, to);
    }

    private Verdict onResponse(Attempt attempt, byte[] datagram, A from, long nowNs) {
        Response response = Response.read(attempt.handshake(), datagram);
        if (response == null) {
            return Verdict.UNAUTHENTIC;
        }
        Handshake.Keys keys = attempt.handshake().finish();
        open.forEach(other -> other.handshake().abandon());
        open.clear();
        refused = response.refused();
        if (refused) {
            endSessions(nowNs);
            nextAttemptNs = nowNs + SLOW_RETRY_NS;
            return Verdict.ACCEPTED;
        }
        roundTripNs = Math.min(nowNs - attempt.sentNs(), MAX_OPEN_ATTEMPTS * QUICK_RETRY_NS);
        adopt(new Session(keys, attempt.index(), response.index(), nowNs), from, nowNs);
        onHeard(DatagramType.RESPONSE, nowNs);
        // The responder believes in the session only once it has heard something under it.
        ping(nowNs);
        return Verdict.ACCEPTED;
    }
}
