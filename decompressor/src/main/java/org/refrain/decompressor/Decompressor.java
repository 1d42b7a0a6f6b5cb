package org.refrain.decompressor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.codec.Codec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Inbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.wire.Blacklist;
import org.refrain.common.wire.Confirm;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.ModelPiece;
import org.refrain.common.wire.Probe;
import org.refrain.common.wire.Repair;
import org.refrain.common.wire.WireFrame;

/**
 * The receiving half of the protocol. An encoded frame goes through the {@link Decoder}, its payload through
 * {@link Intake} into the dictionary, and the frame to the LAN. One that cannot be decoded waits in {@link Recovery}.
 *
 * <p>Two payloads can be made to share a name and a check. So a payload that may not be what the compressor means by its
 * name is withheld: references to it miss, and only a repair says what the name stands for.
 */
public final class Decompressor implements Inbound {
    /** The serial of a frame that has just arrived, and so is later than any that is held. */
    private static final long LATEST = Long.MAX_VALUE;

    private final Dictionary dictionary;
    private final WanChannel wan;
    private final Counters counters;
    private final ModelStore models;
    private final Decoder decoder;
    private final DecompressorSession session;
    private final Confirmations confirmations;
    private final HoldQueue holdQueue;
    private final Recovery recovery;
    private final RepairAssembly repairs = new RepairAssembly();
    private final WireFrame retried = new WireFrame();
    private final PayloadStore payloadStore;
    private @Nullable LinkReceiver link;
    /** Whether bundles have taken over, under this link or an earlier one of the session. */
    private boolean linked;

    public Decompressor(Dictionary dictionary, WanChannel wan, FrameSink lan) {
        this(dictionary, wan, lan, HoldQueue.USUAL_BYTES);
    }

    /** {@code holdBytes} is the room for frames that wait for a repair. */
    @Internal
    public Decompressor(Dictionary dictionary, WanChannel wan, FrameSink lan, int holdBytes) {
        this.dictionary = dictionary;
        this.wan = wan;
        counters = wan.inboundCounters();
        models = new ModelStore(counters);
        decoder = new Decoder(dictionary, models);
        session = new DecompressorSession(dictionary, models, wan);
        confirmations = new Confirmations(session);
        holdQueue = new HoldQueue(session, lan, counters, holdBytes);
        recovery = new Recovery(session, holdQueue);
        payloadStore = new PayloadStore(dictionary, models, session, counters);
    }

    /** Null unless there is a session that may use protocol 2. */
    @Internal
    public @Nullable Agreement agreement() {
        return session.agreement();
    }

    @Internal
    public PayloadStore payloadStore() {
        return payloadStore;
    }

    /** Takes the receiver of a link that has begun, or null when it has ended. */
    @Internal
    public void setLink(@Nullable LinkReceiver receiver) {
        link = receiver;
    }

    @Override
    public void onPlainFrame(Frame frame, long nowNs) {
        Intake intake = session.intake();
        if (link != null) {
            linked |= link.hasTakenOver();
            if (link.holdsBack(frame)) {
                return;
            }
        }
        if (intake != null && session.isStoring() && !linked) {
            learn(intake, frame, LATEST, nowNs);
        }
        holdQueue.deliver(frame);
        retryReady(nowNs);
    }

    @Override
    public void onEncodedFrame(WireFrame wire, long nowNs) {
        Intake intake = session.intake();
        if (intake == null) {
            counters.increment(Counter.DROP_STALE);
            session.announceSoon();
            return;
        }
        Decoder.Outcome outcome = decode(intake, wire, LATEST, nowNs);
        switch (outcome) {
            case DECODED -> holdQueue.deliver(decoder.frame());
            case MISSING, WRONG -> recovery.hold(wire.frame(), decoder, outcome, nowNs);
            case MALFORMED -> counters.increment(Counter.DROP_MALFORMED);
        }
        retryReady(nowNs);
    }

    private Decoder.Outcome decode(Intake intake, WireFrame wire, long serial, long nowNs) {
        Decoder.Outcome outcome = decoder.decode(wire);
        if (outcome == Decoder.Outcome.WRONG) {
            counters.increment(Counter.CHECK_FAILURES);
        } else if (outcome == Decoder.Outcome.DECODED) {
            decoder.savings().addTo(counters);
            if (wire.type() != WireFrame.Type.REPEAT) {
                learn(intake, decoder.frame(), serial, nowNs);
            } else {
                session.onPayload();
                if (decoder.encoded().renews()) {
                    onCarried(intake.renew(decoder.repeatedEntry()), false, serial, nowNs);
                }
            }
        }
        return outcome;
    }

    private void learn(Intake intake, Frame frame, long serial, long nowNs) {
        if (!intake.classify(frame)) {
            return;
        }
        if (intake.isExcluded(frame)) {
            counters.increment(Counter.EXCLUDED_FRAMES);
            return;
        }
        session.onPayload();
        Intake.Sighting sighting = intake.lookUp();
        if (sighting == Intake.Sighting.COLLISION) {
            counters.increment(Counter.COLLISIONS);
            session.send(new Blacklist(intake.fingerprint().name()), nowNs);
        }
        boolean ambiguous = sighting == Intake.Sighting.REPEAT
                ? dictionary.isWithheld(intake.entry())
                : sighting != Intake.Sighting.NEW;
        onCarried(intake.store(), ambiguous, serial, nowNs);
    }

    /** Takes the entry, or NONE, of a payload that came in a frame. An earlier frame cannot have meant it. */
    private void onCarried(long entry, boolean ambiguous, long serial, long nowNs) {
        if (entry == Dictionary.NONE) {
            return;
        }
        if (ambiguous || recovery.isAwaitedBy(dictionary.name(entry), serial)) {
            dictionary.setWithheld(entry, true);
        } else {
            onTrusted(entry, nowNs);
        }
    }

    private void onTrusted(long entry, long nowNs) {
        confirmations.onStored(dictionary.name(entry), dictionary.length(entry), nowNs);
        recovery.onStored(dictionary.name(entry));
    }

    /** Decodes the held frames that now have all they need. Each may bring what the next one waits for. */
    private void retryReady(long nowNs) {
        Intake intake = session.intake();
        while (intake != null && recovery.hasReady()) {
            HeldFrame held = recovery.nextReady();
            if (held.oldestFound < dictionary.tail()) {
                // A payload that it needs has left meanwhile, and another may have taken the name unnoticed.
                recovery.giveUp(held);
            } else {
                retried.wrap(held.frame(), Ethernet.typeOffset(held.frame()));
                recovery.onRetried(held, decoder, decode(intake, retried, held.serial, nowNs), nowNs);
            }
        }
    }

    @Override
    public void onControl(ControlFrame control, long nowNs) {
        long before = session.id();
        boolean fresh = session.onControl(control, nowNs);
        if (session.id() != before) {
            forgetSession();
        }
        Intake intake = session.intake();
        if (!fresh || intake == null) {
            return;
        }
        Message message = control.message();
        if (message instanceof Probe probe) {
            confirmations.onProbe(probe, nowNs);
        } else if (message instanceof ModelPiece piece) {
            models.add(piece);
        } else if (message instanceof Repair repair) {
            onRepair(intake, repair, nowNs);
        }
    }

    private void onRepair(Intake intake, Repair repair, long nowNs) {
        if (repair.count() == 0) {
            recovery.onGone(repair.name());
            if (link != null) {
                link.onGone(repair.name());
            }
            return;
        }
        int length = repairs.add(repair);
        if (length != Codec.FAILED) {
            counters.increment(Counter.REPAIRS);
            long entry = intake.storeRepair(repair.name(), repairs.payload(), length);
            if (link != null) {
                link.onRepaired(dictionary.name(entry));
                // The compressor withholds what was rejected, and a link brings it no other confirmations.
                session.send(new Confirm(List.of(dictionary.name(entry))), nowNs);
            }
            onTrusted(entry, nowNs);
            retryReady(nowNs);
        }
    }

    @Override
    public long onTick(long nowNs) {
        return Math.min(session.onTick(nowNs), recovery.onTick(nowNs));
    }

    @Override
    public void reset(long nowNs) {
        sayGoodbye(nowNs);
        dictionary.clear();
    }

    @Override
    public void sayGoodbye(long nowNs) {
        session.sayGoodbye(nowNs);
        forgetSession();
    }

    @Override
    public DirectionStatus status(long nowNs) {
        dictionary.report(counters);
        counters.set(Counter.CAUTIOUS, confirmations.isOn() ? 1 : 0);
        counters.set(Counter.QUEUED_FRAMES, holdQueue.size() + (link == null ? 0 : link.heldFrames()));
        return wan.watch().explain(session.state(nowNs), Role::compresses, counters, nowNs);
    }

    @Override
    public void close() {
        decoder.close();
        payloadStore.close();
        models.close();
        repairs.close();
        dictionary.close();
    }

    private void forgetSession() {
        linked = false;
        link = null;
        recovery.giveUpAll();
        confirmations.clear();
        models.clear();
    }
}
