package org.refrain.decompressor;

import java.util.List;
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
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Goodbye;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.Names;
import org.refrain.common.wire.Probe;
import org.refrain.common.wire.Reject;
import org.refrain.common.wire.Reset;
import org.refrain.common.wire.Status;

/**
 * The decompressor's side of the handshake. It answers every probe, and enters a session only on a reset that quotes
 * its current challenge. The challenge changes with each session, so a stale or replayed reset does nothing.
 */
final class DecompressorSession {
    private static final long ANNOUNCE_NS = 2 * Moment.SECOND;
    private static final long ANNOUNCE_SOON_NS = 100 * Moment.MILLISECOND;
    /** Two idle keepalives and a margin. */
    private static final long SILENCE_NS = 22 * Moment.SECOND;

    private static final long ONE_WAY_NS = 3 * Moment.SECOND;

    private static final int MAX_OUTSIDERS_A_SECOND = 20;

    private final Dictionary dictionary;
    private final ModelStore models;
    private final WanChannel wan;
    private final Counters counters;
    private final ReplayWindow window = new ReplayWindow();
    private final Moment heard = new Moment();
    private final Moment announced = new Moment();
    /** Since when the compressor has been probing without hearing the answers. */
    private final Moment unheardSince = new Moment();

    private final Moment probed = new Moment();
    private final Moment outsidersSince = new Moment();
    private int outsidersAnswered;
    private long id = ControlFrame.NO_SESSION;
    private long challenge;
    private @Nullable Intake intake;
    private @Nullable Agreement agreement;
    private boolean storing;
    private boolean anyProtocol;
    private boolean urgent;
    private int payloads;

    DecompressorSession(Dictionary dictionary, ModelStore models, WanChannel wan) {
        this.dictionary = dictionary;
        this.models = models;
        this.wan = wan;
        counters = wan.inboundCounters();
        challenge = wan.newNonce();
    }

    long id() {
        return id;
    }

    /** The compressor's rules for storing, or null outside a session. */
    @Nullable
    Intake intake() {
        return intake;
    }

    /** Null unless this is a session that may use protocol 2. */
    @Nullable
    Agreement agreement() {
        return agreement;
    }

    /** Whether the compressor stores the payloads of the frames that it passes unchanged. */
    boolean isStoring() {
        return storing;
    }

    /** Whether payloads are found inside tunnels, so that an encoded frame shows the headers in there. */
    boolean looksInsideTunnels() {
        return anyProtocol;
    }

    void onPayload() {
        payloads++;
        counters.increment(Counter.PAYLOADS);
    }

    long roundTripNs() {
        return counters.get(Counter.ROUND_TRIP_MICROS) * 1000;
    }

    void send(Message message, long nowNs) {
        wan.send(message, id, nowNs);
    }

    void reject(List<Integer> names, long nowNs) {
        counters.add(Counter.REJECTS, names.size());
        for (int from = 0; from < names.size(); from += Names.MAX_COUNT) {
            send(new Reject(names.subList(from, Math.min(names.size(), from + Names.MAX_COUNT))), nowNs);
        }
    }

    /** The compressor believes in a session that this end has lost, and should learn so quickly. */
    void announceSoon() {
        urgent = true;
    }

    /** Returns whether this is a fresh message of the session, for the caller to act on. */
    boolean onControl(ControlFrame control, long nowNs) {
        Message message = control.message();
        boolean inside = intake != null && control.session() == id;
        if (inside && window.accept(control.counter())) {
            onMessage(message, nowNs);
            return true;
        }
        if (!inside && message instanceof Probe probe) {
            wan.watch().checkCapacity(dictionary.capacity(), probe.capacity(), nowNs);
            onProbeFromDeafPeer(nowNs);
            if (mayAnswerOutsider(nowNs)) {
                answer(probe.nonce(), false, nowNs);
            }
        } else if (!inside && message instanceof Reset reset && reset.challenge() == challenge) {
            onReset(control, reset, nowNs);
        } else {
            counters.increment(Counter.DROP_STALE);
        }
        return false;
    }

    /** With no compressor to answer it makes itself known, which also reveals a one-way path or two decompressors. */
    long onTick(long nowNs) {
        if (intake != null && wan.isLinkAlive()) {
            heard.mark(nowNs);
        }
        if (intake != null && heard.isWithin(SILENCE_NS, nowNs)) {
            return heard.plus(SILENCE_NS, nowNs);
        }
        if (!announced.isWithin(urgent ? ANNOUNCE_SOON_NS : ANNOUNCE_NS, nowNs)) {
            announced.mark(nowNs);
            urgent = false;
            answer(Status.UNASKED, false, nowNs);
        }
        return announced.plus(urgent ? ANNOUNCE_SOON_NS : ANNOUNCE_NS, nowNs);
    }

    void sayGoodbye(long nowNs) {
        if (intake != null) {
            send(new Goodbye(false), nowNs);
            leave();
        }
    }

    PeerState state(long nowNs) {
        boolean probing = probed.isWithin(ONE_WAY_NS, nowNs);
        if (intake != null && storing && heard.isWithin(SILENCE_NS, nowNs)) {
            return PeerState.UP;
        }
        if (probing) {
            return unheardSince.isOlderThan(ONE_WAY_NS, nowNs) ? PeerState.ONE_WAY : PeerState.CONNECTING;
        }
        if (intake != null && wan.isLinkAlive()) {
            // The last probe to arrive may have been an overtaken one, and a live link sends no more.
            return PeerState.UP;
        }
        return heard.hasHappened() ? PeerState.SILENT : PeerState.SEARCHING;
    }

    private void onMessage(Message message, long nowNs) {
        heard.mark(nowNs);
        if (message instanceof Probe probe) {
            storing = probe.storing();
            if (storing) {
                unheardSince.forget();
            } else {
                onProbeFromDeafPeer(nowNs);
            }
            counters.set(Counter.ROUND_TRIP_MICROS, Math.max(0, probe.roundTripMicros()));
            answer(probe.nonce(), false, nowNs);
        } else if (message instanceof Reset again) {
            answer(again.nonce(), false, nowNs);
        } else if (message instanceof Goodbye) {
            leave();
        }
    }

    /** A probe from outside the session may be a replay, and a flood of answers would fill the link. */
    private boolean mayAnswerOutsider(long nowNs) {
        if (!outsidersSince.isWithin(Moment.SECOND, nowNs)) {
            outsidersSince.mark(nowNs);
            outsidersAnswered = 0;
        }
        return outsidersAnswered++ < MAX_OUTSIDERS_A_SECOND;
    }

    private void onProbeFromDeafPeer(long nowNs) {
        if (!probed.isWithin(ONE_WAY_NS, nowNs)) {
            unheardSince.forget();
        }
        probed.mark(nowNs);
        unheardSince.markFirst(nowNs);
    }

    private void onReset(ControlFrame control, Reset reset, long nowNs) {
        StorePolicy policy = reset.policy();
        if (policy == null || (reset.capabilities() & ~wan.capabilities()) != 0) {
            wan.watch().note(PeerState.VERSION_MISMATCH, "the peer has a setting unknown to this release", nowNs);
            answer(reset.nonce(), true, nowNs);
            return;
        }
        if (!reset.keep()) {
            dictionary.clear();
            counters.increment(Counter.RESETS);
        }
        id = control.session();
        intake = new Intake(dictionary, policy);
        agreement = (reset.capabilities() & Bundles.CAPABILITY) == 0
                ? null
                : new Agreement(id, challenge, reset.capabilities());
        dictionary.setIdentity(id);
        challenge = wan.newNonce();
        window.startAt(control.counter());
        payloads = 0;
        // The compressor starts to store when the answer reaches it, and says so in a probe.
        storing = false;
        anyProtocol = policy.anyProtocol();
        heard.mark(nowNs);
        wan.watch().onHandshake(nowNs);
        answer(reset.nonce(), false, nowNs);
    }

    private void leave() {
        id = ControlFrame.NO_SESSION;
        intake = null;
        agreement = null;
    }

    private void answer(long echo, boolean refused, long nowNs) {
        Status status = new Status(
                echo,
                challenge,
                dictionary.capacity(),
                dictionary.identity(),
                payloads,
                models.serial(),
                models.pieces(),
                wan.capabilities(),
                refused);
        send(status, nowNs);
    }
}
