package org.refrain.link.secure;

import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.SharedKey;
import org.refrain.link.secure.Callers.Caller;

/**
 * The end that listens, for one key. An initiation might be a recording, so answering one changes nothing: its session is
 * only an offer until the caller sends something under it.
 */
public final class Responder<A> extends SecureChannel<A> {
    /** Bounds what one key's holder can cost a hub. */
    private static final long MIN_HANDSHAKE_GAP_NS = 100 * Moment.MILLISECOND;

    private static final long TWIN_REPORTED_NS = 60 * Moment.SECOND;
    private static final int MAX_OFFERS = 8;
    private static final int RECALLS = 4;

    private record Offer(Session session, Caller caller, long keepaliveNs) {}

    private final long keyId;
    private final Callers callers = new Callers();
    private final Deque<Offer> offers = new ArrayDeque<>();
    private final Moment answered = new Moment();
    private final Moment twinSeen = new Moment();
    private @Nullable Caller holder;
    private @Nullable A twin;
    private long keepaliveNs;
    private @Nullable A recalled;
    private int recallsLeft;
    private long nextRecallNs = NEVER;

    /** For a listener with one key. */
    public Responder(SharedKey key, SecureRandom random, ChannelOwner<A> owner) {
        this(key, random.nextInt(Keyring.SLOTS), random, owner);
    }

    /** For one of many, in the slot that a {@link Keyring} gave it. */
    public Responder(SharedKey key, int slot, SecureRandom random, ChannelOwner<A> owner) {
        super(key, slot, random, owner);
        keyId = this.key.id();
    }

    /** Prompts the initiator that was there before a crash to call again, which an idle one would do only much later. */
    public void recall(A lastAddress, long nowNs) {
        recalled = lastAddress;
        recallsLeft = RECALLS;
        nextRecallNs = nowNs;
    }

    @Override
    public void tick(long nowNs) {
        super.tick(nowNs);
        if (nowNs >= nextRecallNs && recalled != null) {
            owner.transmit(Recall.write(key), Recall.BYTES, recalled);
            nextRecallNs = --recallsLeft > 0 ? nowNs + Moment.SECOND : NEVER;
        }
        while (nowNs >= offerExpiryNs()) {
            offers.remove();
        }
    }

    @Override
    public long nextDeadlineNs() {
        return Math.min(Math.min(super.nextDeadlineNs(), nextRecallNs), offerExpiryNs());
    }

    /** The checks go from the cheapest to the dearest. */
    @Override
    Verdict onHandshake(DatagramType type, byte[] datagram, A from, long nowNs) {
        if (type != DatagramType.INITIATION) {
            return Verdict.MALFORMED;
        }
        if (Initiation.keyId(datagram) != keyId) {
            return Verdict.UNKNOWN_KEY;
        }
        if (!key.verify(0, datagram, Initiation.BYTES)) {
            return Verdict.UNAUTHENTIC;
        }
        if (callers.isReplay(datagram) || answered.isWithin(MIN_HANDSHAKE_GAP_NS, nowNs)) {
            return Verdict.STALE;
        }
        answered.mark(nowNs);
        return answer(datagram, from, nowNs);
    }

    @Override
    Verdict onOtherSession(DatagramType type, byte[] datagram, int length, A from, long nowNs) {
        for (Offer offer : offers) {
            if (offer.session().ownIndex == Session.index(datagram)) {
                Verdict verdict = open(offer.session(), datagram, length);
                if (verdict == Verdict.ACCEPTED) {
                    confirm(offer, from, nowNs);
                    act(type, length, nowNs);
                }
                return verdict;
            }
        }
        return Verdict.STALE;
    }

    @Override
    long keepaliveNs() {
        return keepaliveNs;
    }

    @Override
    @Nullable
    A twin(long nowNs) {
        return twinSeen.isWithin(TWIN_REPORTED_NS, nowNs) ? twin : null;
    }

    private Verdict answer(byte[] datagram, A from, long nowNs) {
        Handshake handshake = Handshake.asResponder(key, Initiation.prologue(datagram), random);
        Initiation initiation = Initiation.read(handshake, datagram);
        if (initiation == null) {
            return Verdict.UNAUTHENTIC;
        }
        Caller caller = callers.record(datagram);
        boolean refused = caller.twin && hasSession();
        int index = newIndex();
        byte[] response = new Response(index, refused).write(handshake, key, Initiation.mac(datagram));
        Handshake.Keys keys = handshake.finish();
        if (refused) {
            noteTwin(from, nowNs);
        } else {
            if (offers.size() == MAX_OFFERS) {
                offers.remove();
            }
            Session session = new Session(keys, index, initiation.index(), nowNs);
            offers.add(new Offer(session, caller, initiation.keepaliveSeconds() * Moment.SECOND));
        }
        owner.transmit(response, response.length, from);
        return Verdict.ACCEPTED;
    }

    /** A new caller takes the link, as after a restart. If the old one then returns, it keeps the link for good. */
    private void confirm(Offer offer, A from, long nowNs) {
        Caller caller = offer.caller();
        if (holder != null && holder != caller && hasSession()) {
            holder.displaced = true;
            if (caller.displaced) {
                holder.twin = true;
                noteTwin(peer(), nowNs);
            }
            endSessions(nowNs);
        }
        caller.twin = false;
        holder = caller;
        keepaliveNs = offer.keepaliveNs();
        // The caller may be about to take up a later offer, but never an earlier one.
        while (offers.contains(offer)) {
            offers.remove();
        }
        nextRecallNs = NEVER;
        adopt(offer.session(), from, nowNs);
    }

    private void noteTwin(@Nullable A address, long nowNs) {
        twin = address;
        twinSeen.mark(nowNs);
    }

    private long offerExpiryNs() {
        return offers.isEmpty() ? NEVER : offers.element().session().bornNs + OVERLAP_NS;
    }
}
