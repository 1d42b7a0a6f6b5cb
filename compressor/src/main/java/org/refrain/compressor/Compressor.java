package org.refrain.compressor;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.bundle.BundleSavings;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.Blacklist;
import org.refrain.common.wire.Confirm;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.Reject;
import org.refrain.common.wire.Repair;
import org.refrain.compressor.search.Effort;

/**
 * The sending half of the protocol. A frame goes through {@link Intake} to be classified and named, through the
 * {@link Encoder} to be shortened, and into the dictionary by way of the {@link DeliveryRecord}.
 */
public final class Compressor implements Outbound {
    /** Over a shorter link a repair is too quick to be worth bytes to avoid. */
    private static final long LONG_ROUND_TRIP_NS = 10 * Moment.MILLISECOND;

    private final WanChannel wan;
    private final Counters counters;
    private final Dictionary dictionary;
    private final Intake intake;
    private final DeliveryRecord deliveries;
    private final Models models;
    private final Learner learner;
    private final LiteralCoder literalCoder;
    private final Encoder encoder;
    private final PayloadCoder payloadCoder;
    private final RepairSender repairSender;
    private final CompressorSession session;
    private final FlowHintTable flowHints = new FlowHintTable();
    private final Effort effort = new Effort();

    /** Training, and indexing what the dictionary already holds, are handed to {@code background}. */
    public Compressor(Encoding encoding, Dictionary dictionary, WanChannel wan, Executor background) {
        this.wan = wan;
        this.dictionary = dictionary;
        counters = wan.outboundCounters();
        intake = new Intake(dictionary, encoding.policy());
        deliveries = new DeliveryRecord(dictionary, encoding.replacement(), counters);
        models = new Models(background, counters);
        learner = new Learner(encoding, intake, deliveries, background);
        literalCoder = new LiteralCoder(encoding.compression(), models);
        encoder = new Encoder(encoding, deliveries, learner, literalCoder, models, wan);
        repairSender = new RepairSender(deliveries, intake, wan);
        session = new CompressorSession(encoding.policy(), intake, deliveries, models, wan);
        payloadCoder = new PayloadCoder(
                encoding,
                intake,
                deliveries,
                learner,
                new BundleLiterals(encoding, dictionary, literalCoder, models),
                effort,
                this::afterBundle);
    }

    /** Null unless the session is established, and may use protocol 2. */
    @Internal
    public @Nullable Agreement agreement() {
        return session.agreement();
    }

    /**
     * Leaves the rest of the session to protocol 2, and returns the dictionary's part in that. A frame that still comes to
     * {@link #onLanFrame} crosses unchanged, and is not stored.
     */
    @Internal
    public PayloadCoder enterLink() {
        deliveries.enterLink();
        Agreement agreed = agreement();
        payloadCoder.setQuickNames(agreed != null && agreed.hasQuickNames());
        return payloadCoder;
    }

    /** Whether the session has turned to protocol 2, and the peer answers its probes. */
    @Internal
    public boolean isLinkedAndAnswered(long nowNs) {
        return deliveries.isLinked() && session.isAnswering(nowNs);
    }

    /** Starts a new session, which keeps the dictionaries and begins with protocol 1. */
    @Internal
    public void restartSession() {
        session.restart();
    }

    private void afterBundle(BundleSavings savings, int payloads, long nowNs) {
        repairSender.onSaved(savings.ofPayloads(), savings.hits());
        for (int i = 0; i < payloads; i++) {
            models.shipSome(session, nowNs);
        }
    }

    @Override
    public void onLanFrame(Frame frame, long nowNs) {
        if (!session.isStoring(nowNs)) {
            if (session.isResetting(nowNs) && intake.classify(frame) && !intake.isExcluded(frame)) {
                remember(nowNs);
            }
            wan.send(frame);
        } else if (deliveries.isLinked()) {
            counters.add(Counter.EXCLUDED_FRAMES, intake.isExcluded(frame) ? 1 : 0);
            wan.send(frame);
        } else if (!intake.classify(frame)) {
            if (intake.layout().opensConnection()) {
                session.onConnection(nowNs);
            }
            wan.send(frame);
        } else if (intake.isExcluded(frame)) {
            counters.increment(Counter.EXCLUDED_FRAMES);
            wan.send(frame);
        } else {
            onPayload(frame, nowNs);
            models.shipSome(session, nowNs);
        }
    }

    /** A far end of the first release stores from the reset on, so this one must know what it may have stored. */
    private void remember(long nowNs) {
        if (lookUp(nowNs) != Intake.Sighting.REPEAT) {
            deliveries.withhold(intake.store());
        }
    }

    /** Looks the current payload up, and bars its name if other bytes have it: they may be made to pass its check. */
    private Intake.Sighting lookUp(long nowNs) {
        Intake.Sighting sighting = intake.lookUp();
        int name = intake.fingerprint().name();
        if (sighting == Intake.Sighting.COLLISION || sighting == Intake.Sighting.NAMESAKE) {
            if (session.isStoring(nowNs) && !deliveries.isBlacklisted(name)) {
                // No frame may still be waiting for the other payload when this one arrives.
                session.send(Repair.gone(name), nowNs);
            }
            learner.barIfAmbiguous(sighting);
        }
        return sighting;
    }

    private void onPayload(Frame frame, long nowNs) {
        Intake.Sighting sighting = lookUp(nowNs);
        FlowHints hints = flowHints.of(intake.layout().flowHash());
        // TCP learns of a loss before this box does, and what it sends again is most like the frame that was lost.
        deliveries.setOnlyVerified(hints.goesBack(frame, intake.layout()) && wan.roundTripNs() >= LONG_ROUND_TRIP_NS);
        boolean repeat = sighting == Intake.Sighting.REPEAT && deliveries.isReferable(intake.entry());
        boolean renew = repeat && deliveries.deservesRenewal(intake.entry());
        Frame encoded = repeat
                ? encoder.encodeRepeat(frame, intake, hints, renew)
                : encoder.encodeNew(frame, intake, hints, effort.reduction());
        int gain = encoded == null ? 0 : encoder.savings().total();
        session.onPayload(intake.layout().payloadLength(), gain, nowNs);

        Frame sent = frame;
        if (encoded != null && session.mayEncode(nowNs)) {
            sent = encoded;
            encoder.savings().addTo(counters);
            repairSender.onSaved(gain, encoder.savings().isHit() ? 1 : 0);
        }
        // The far end appends every payload but a REPEAT that does not renew, and so must this one.
        boolean staysPut = repeat && !renew && sent == encoded;
        long entry = staysPut ? intake.entry() : store(repeat);
        sent.setReceipt(deliveries.onSent(staysPut ? Dictionary.NONE : entry));
        hints.advance(dictionary, entry);
        wan.send(sent);
    }

    private long store(boolean repeat) {
        return repeat
                ? learner.renew()
                : learner.storeNew(deliveries.isDoubtful(intake.fingerprint().name(), intake.entry()));
    }

    @Override
    public void onControl(ControlFrame control, long nowNs) {
        if (!session.onControl(control, nowNs)) {
            return;
        }
        Message message = control.message();
        if (message instanceof Reject reject) {
            onReject(reject, nowNs);
        } else if (message instanceof Confirm confirm) {
            confirm.names().forEach(this::onConfirmed);
        } else if (message instanceof Blacklist blacklist) {
            deliveries.onCollision(blacklist.name());
        }
    }

    private void onReject(Reject reject, long nowNs) {
        session.onLoss(nowNs);
        for (int name : reject.names()) {
            repairSender.answer(name, session, nowNs);
        }
        if (repairSender.isHopeless()) {
            reset(nowNs);
        }
    }

    private void onConfirmed(int name) {
        long entry = deliveries.confirm(name);
        if (entry != Dictionary.NONE) {
            learner.index(entry);
        }
    }

    @Override
    public long onTick(long nowNs) {
        repairSender.onTick(nowNs);
        return session.onTick(nowNs);
    }

    @Override
    public void onSendRefused(long receipt) {
        deliveries.onRefused(receipt);
    }

    @Override
    public void onBacklog(long lagNs, long nowNs) {
        effort.onBacklog(lagNs, nowNs);
    }

    /** The CPU is the bottleneck, and the line is not. */
    @Internal
    public void onSaturated(long nowNs) {
        effort.onSaturated(nowNs);
    }

    @Override
    public void reset(long nowNs) {
        dictionary.clear();
        models.forget();
        repairSender.reset();
        session.restart();
    }

    @Override
    public void sayGoodbye(long nowNs) {
        session.sayGoodbye(nowNs);
    }

    @Override
    public DirectionStatus status(long nowNs) {
        // An idle link brings no word of its backlog.
        effort.onIdle(nowNs);
        dictionary.report(counters);
        counters.set(Counter.CAUTIOUS, deliveries.isCautious() ? 1 : 0);
        counters.set(Counter.EFFORT_REDUCTION, effort.reduction());
        return wan.watch().explain(session.state(nowNs), Role::decompresses, counters, nowNs);
    }

    @Override
    public void close() {
        encoder.close();
        payloadCoder.literals().close();
        literalCoder.close();
        learner.close();
        repairSender.close();
        dictionary.close();
    }
}
