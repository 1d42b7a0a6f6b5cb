package org.refrain.compressor;

import org.jspecify.annotations.Nullable;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.link.Moment;
import org.refrain.common.link.ReplayWindow;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.StorePolicy;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Goodbye;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.Probe;
import org.refrain.common.wire.Reset;
import org.refrain.common.wire.Status;

/**
 * The compressor's side of the handshake. It probes; a peer that answers from outside the session is sent a reset that
 * quotes its challenge; an answer from inside the session completes the handshake. Only an answer to a recent probe is
 * believed, so stale, duplicated and replayed frames can at most bring a probe forward.
 */
final class CompressorSession {
    private static final long SILENCE_NS = Moment.SECOND;
    private static final long ONE_WAY_NS = 3 * Moment.SECOND;
    private static final long LINK_WAIT_NS = 2 * Moment.SECOND;

    private final StorePolicy policy;
    private final Intake intake;
    private final DeliveryRecord deliveries;
    private final Dictionary dictionary;
    private final Models models;
    private final WanChannel wan;
    private final Keepalive keepalive = new Keepalive();
    private final ReplayWindow window = new ReplayWindow();
    private final Moment resetSent = new Moment();
    private final Moment began = new Moment();
    private long id;
    private boolean established;
    private boolean silent;
    /** Whether the dictionary was emptied for this session. */
    private boolean emptied;

    private boolean saidStoring;
    /** What the last reset proposed, if that was protocol 2. */
    private @Nullable Agreement proposed;

    CompressorSession(StorePolicy policy, Intake intake, DeliveryRecord deliveries, Models models, WanChannel wan) {
        this.intake = intake;
        this.policy = policy;
        this.deliveries = deliveries;
        this.models = models;
        this.wan = wan;
        dictionary = deliveries.dictionary();
        id = wan.newNonce();
    }

    /** Whether payloads enter the dictionaries. */
    boolean isStoring(long nowNs) {
        return established && !silent && !wan.watch().isUnsafe(nowNs);
    }

    /** Null unless this session is established, and may use protocol 2. */
    @Nullable
    Agreement agreement() {
        return established ? proposed : null;
    }

    /** Whether the peer has answered a probe within the last few seconds. */
    boolean isAnswering(long nowNs) {
        return established && !silent && wan.watch().isPeerHeard(ONE_WAY_NS, nowNs);
    }

    /** Whether the peer may have entered the session already, while its answer is on the way. */
    boolean isResetting(long nowNs) {
        return !established && resetSent.isWithin(ONE_WAY_NS + keepalive.roundTripNs(), nowNs);
    }

    /**
     * Whether the peer was heard so recently that an encoded frame may be trusted to it. A session that may use protocol 2
     * first gives its link the time to answer, since a crafted payload can pass this protocol's check and not that one's.
     */
    boolean mayEncode(long nowNs) {
        boolean awaitsLink = proposed != null && began.isWithin(LINK_WAIT_NS + 2 * keepalive.roundTripNs(), nowNs);
        return !awaitsLink && keepalive.holdsLease(nowNs);
    }

    void onPayload(int length, int gain, long nowNs) {
        keepalive.onPayload(length, gain, nowNs);
    }

    void onConnection(long nowNs) {
        keepalive.onConnection(nowNs);
    }

    void send(Message message, long nowNs) {
        wan.send(message, id, nowNs);
    }

    /** Returns whether this is a fresh message of the session, for the caller to act on. */
    boolean onControl(ControlFrame control, long nowNs) {
        boolean inside = established && control.session() == id;
        if (inside ? !window.accept(control.counter()) : !(control.message() instanceof Status)) {
            wan.outboundCounters().increment(Counter.DROP_STALE);
            return false;
        }
        // A status counts only if it is an answer: on a one-way path the peer still sends them unasked.
        if (inside && !(control.message() instanceof Status)) {
            keepalive.onHeard(nowNs);
        }
        if (control.message() instanceof Status status) {
            onStatus(control, status, nowNs);
        } else if (control.message() instanceof Goodbye) {
            restart();
            silent = true;
        }
        return inside;
    }

    void onLoss(long nowNs) {
        boolean news = !deliveries.isCautious();
        deliveries.onLoss(nowNs);
        if (news && deliveries.isCautious()) {
            probe(nowNs);
        }
    }

    long onTick(long nowNs) {
        boolean vouchedFor = established && wan.isLinkAlive();
        keepalive.setVouchedFor(vouchedFor);
        if (vouchedFor) {
            silent = false;
        } else if (established && !silent && keepalive.isUnanswered(SILENCE_NS, nowNs)) {
            silent = true;
            if (deliveries.unverifiedPayloads() > 0) {
                deliveries.onLoss(nowNs);
            }
        }
        if (wan.watch().isUnsafe(nowNs)) {
            keepalive.hurry();
        }
        // The far end stores until it is told otherwise.
        if ((established && saidStoring != isStoring(nowNs)) || keepalive.nextProbeNs(nowNs) <= nowNs) {
            probe(nowNs);
        }
        return keepalive.nextProbeNs(nowNs);
    }

    /** Leaves the session and looks for the next. */
    void restart() {
        id = wan.newNonce();
        established = false;
        emptied = false;
        resetSent.forget();
        keepalive.forgetProbes();
    }

    void sayGoodbye(long nowNs) {
        if (established) {
            send(new Goodbye(true), nowNs);
            restart();
        }
    }

    PeerState state(long nowNs) {
        if (isStoring(nowNs)) {
            return PeerState.UP;
        }
        if (wan.watch().isPeerHeard(ONE_WAY_NS, nowNs) && keepalive.isUnanswered(ONE_WAY_NS, nowNs)) {
            return PeerState.ONE_WAY;
        }
        if (silent) {
            return PeerState.SILENT;
        }
        return wan.watch().isPeerHeard(ONE_WAY_NS, nowNs) ? PeerState.CONNECTING : PeerState.SEARCHING;
    }

    /** Returns the mark that the answer will be compared with. */
    DeliveryRecord.Mark probe(long nowNs) {
        int roundTripMicros = (int) Math.min(Integer.MAX_VALUE, keepalive.roundTripNs() / 1000);
        saidStoring = isStoring(nowNs);
        Probe probe = new Probe(
                expectAnswer(nowNs),
                dictionary.capacity(),
                roundTripMicros,
                saidStoring,
                deliveries.isCautious(),
                deliveries.unverifiedPayloads());
        send(probe, nowNs);
        return deliveries.mark();
    }

    private void onStatus(ControlFrame control, Status status, long nowNs) {
        DeliveryRecord.Mark mark = keepalive.onAnswer(status.echo(), nowNs);
        if (mark == null) {
            if (status.echo() == Status.UNASKED) {
                keepalive.hurry();
            }
            return;
        }
        wan.outboundCounters().set(Counter.ROUND_TRIP_MICROS, keepalive.roundTripNs() / 1000);
        if (control.session() != id) {
            onPeerOutside(control.session(), status, nowNs);
        } else if (!established) {
            establish(control, nowNs);
        } else {
            keepalive.onHeard(nowNs);
            if (deliveries.verify(mark, status.payloads(), nowNs)) {
                onLoss(nowNs);
            }
            models.onStatus(status, mark);
            if (silent) {
                silent = false;
                probe(nowNs);
            }
        }
    }

    private void onPeerOutside(long peerSession, Status status, long nowNs) {
        if (wan.watch().isUnsafe(nowNs)) {
            return;
        }
        if (established) {
            if (status.identity() == id && deliveries.unverifiedPayloads() > 0) {
                // The peer was killed and kept its dictionary, without what was sent while it was away.
                deliveries.onLoss(nowNs);
            }
            restart();
        }
        if (status.refused()) {
            wan.watch().note(PeerState.VERSION_MISMATCH, "the peer refuses this box's settings", nowNs);
        } else if (wan.watch().checkCapacity(dictionary.capacity(), status.capacity(), nowNs)) {
            boolean keeping = status.identity() != 0 && status.identity() == dictionary.identity();
            if (keeping) {
                deliveries.keep(peerSession == ControlFrame.NO_SESSION);
            } else if (!emptied) {
                // Only once: the peer may have obeyed an earlier reset, and stored what has passed since.
                deliveries.clear();
                emptied = true;
            }
            resetSent.mark(nowNs);
            int capabilities = status.capabilities() & wan.capabilities();
            proposed = (capabilities & Bundles.CAPABILITY) == 0
                    ? null
                    : new Agreement(id, status.challenge(), capabilities);
            send(new Reset(expectAnswer(nowNs), status.challenge(), keeping, capabilities, policy), nowNs);
        }
    }

    private void establish(ControlFrame control, long nowNs) {
        if (emptied) {
            wan.outboundCounters().increment(Counter.RESETS);
        }
        dictionary.setIdentity(id);
        intake.forgetSightings();
        deliveries.startSession();
        models.startSession();
        window.startAt(control.counter());
        wan.watch().onHandshake(nowNs);
        keepalive.forgetProbes();
        keepalive.onHeard(nowNs);
        keepalive.expectGain(nowNs);
        began.mark(nowNs);
        established = true;
        silent = false;
        probe(nowNs);
    }

    /** Returns a new nonce, whose echo is awaited from now on. */
    private long expectAnswer(long nowNs) {
        long nonce = wan.newNonce();
        keepalive.onProbeSent(nonce, deliveries.mark(), nowNs);
        return nonce;
    }
}
