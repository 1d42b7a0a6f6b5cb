package org.refrain.decompressor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;
import org.refrain.common.wire.EncodedFrame;

/**
 * Gets the payloads that held frames lack. Each is asked for once however many frames need it, again only after a round
 * trip without an answer, and not at all while it is itself in a held frame.
 */
final class Recovery {
    private static final int MAX_ASKS = 4;
    private static final int MAX_WAITS = 8 * HoldQueue.MAX_FRAMES;
    private static final long MIN_PATIENCE_NS = 30 * Moment.MILLISECOND;
    /** The round trip is measured only now and then, and a queue that fills makes it many times longer at once. */
    private static final long MIN_HOLD_NS = Moment.SECOND;

    private static final long MAX_PATIENCE_NS = 3 * Moment.SECOND;

    /** One missing payload. */
    private static final class Want {
        final List<HeldFrame> waiters = new ArrayList<>(2);
        /** An earlier held frame that seems to carry it. */
        @Nullable
        HeldFrame carrier;

        int asks;
        long nextAskNs;
    }

    private final DecompressorSession session;
    private final HoldQueue holdQueue;
    private final Map<Integer, Want> wants = new LinkedHashMap<>();
    private final Map<Integer, HeldFrame> byNameSuffix = new HashMap<>();
    private final Set<HeldFrame> waiting = new LinkedHashSet<>();
    private final Deque<HeldFrame> ready = new ArrayDeque<>();
    private final List<Integer> toAsk = new ArrayList<>();
    private int waits;
    private long nextSweepNs;

    Recovery(DecompressorSession session, HoldQueue holdQueue) {
        this.session = session;
        this.holdQueue = holdQueue;
    }

    /** Takes the frame that the decoder has just failed on. */
    void hold(Frame encoded, Decoder decoder, Decoder.Outcome outcome, long nowNs) {
        HeldFrame held = holdQueue.reserve(encoded, decoder.headers());
        if (held == null) {
            return;
        }
        if (waiting.isEmpty()) {
            nextSweepNs = nowNs + patienceNs() / 4;
        }
        held.deadlineNs = nowNs + Math.max(MIN_HOLD_NS, MAX_ASKS * patienceNs());
        held.nameSuffix = decoder.encoded().ownTag();
        waiting.add(held);
        onRetried(held, decoder, outcome, nowNs);
        if (held.isWaiting() && held.nameSuffix >= 0) {
            byNameSuffix.put(held.nameSuffix, held);
        }
    }

    void onRetried(HeldFrame held, Decoder decoder, Decoder.Outcome outcome, long nowNs) {
        EncodedFrame encoded = decoder.encoded();
        boolean wrong = outcome == Decoder.Outcome.WRONG;
        if (outcome == Decoder.Outcome.DECODED) {
            forget(held);
            holdQueue.fill(held, decoder.frame());
        } else if (encoded.nameCount() == 0 || (wrong && held.failedCheck) || waits >= MAX_WAITS) {
            giveUp(held);
        } else {
            held.failedCheck |= wrong;
            held.oldestFound = decoder.oldestFound();
            for (int i = 0; i < encoded.nameCount(); i++) {
                // A failed check does not say which of the payloads differs.
                if (wrong || decoder.isMissing(i)) {
                    await(encoded.name(i), held, nowNs);
                }
            }
            sendRejects(nowNs);
        }
    }

    /** Whether a frame that arrived no later than the one with this serial waits for the name. */
    boolean isAwaitedBy(int name, long serial) {
        Want want = wants.isEmpty() ? null : wants.get(name);
        return want != null && want.waiters.stream().anyMatch(held -> held.isWaiting() && held.serial <= serial);
    }

    void onStored(int name) {
        if (wants.isEmpty()) {
            return;
        }
        for (HeldFrame held : endWant(name)) {
            if (--held.lacking == 0 && held.isWaiting()) {
                ready.addLast(held);
            }
        }
    }

    void onGone(int name) {
        endWant(name).forEach(this::giveUp);
    }

    boolean hasReady() {
        return !ready.isEmpty();
    }

    HeldFrame nextReady() {
        return ready.removeFirst();
    }

    long onTick(long nowNs) {
        if (waiting.isEmpty() && wants.isEmpty()) {
            return Half.NEVER;
        }
        if (nowNs - nextSweepNs >= 0) {
            sweep(nowNs);
            nextSweepNs = nowNs + patienceNs() / 4;
        }
        return nextSweepNs;
    }

    void giveUpAll() {
        List.copyOf(waiting).forEach(this::giveUp);
        wants.clear();
        waits = 0;
    }

    private void await(int name, HeldFrame held, long nowNs) {
        Want want = wants.get(name);
        if (want == null) {
            want = new Want();
            want.carrier = byNameSuffix.get(EncodedFrame.tagOf(name));
            want.nextAskNs = nowNs;
            wants.put(name, want);
        }
        want.waiters.add(held);
        held.lacking++;
        waits++;
        askIfDue(name, want, nowNs);
    }

    private void askIfDue(int name, Want want, long nowNs) {
        boolean onItsWay = want.carrier != null
                && want.carrier.isWaiting()
                && want.carrier.lacking > 0
                && !want.waiters.get(0).equals(want.carrier);
        if (!onItsWay && want.asks < MAX_ASKS && nowNs - want.nextAskNs >= 0) {
            want.asks++;
            want.nextAskNs = nowNs + want.asks * patienceNs();
            toAsk.add(name);
        }
    }

    private void sweep(long nowNs) {
        waiting.stream().filter(held -> nowNs - held.deadlineNs >= 0).toList().forEach(this::giveUp);
        for (int name : List.copyOf(wants.keySet())) {
            Want want = Objects.requireNonNull(wants.get(name));
            if (want.waiters.stream().anyMatch(HeldFrame::isWaiting)) {
                askIfDue(name, want, nowNs);
            } else {
                endWant(name);
            }
        }
        sendRejects(nowNs);
    }

    private void sendRejects(long nowNs) {
        session.reject(toAsk, nowNs);
        toAsk.clear();
    }

    private List<HeldFrame> endWant(int name) {
        Want want = wants.remove(name);
        if (want == null) {
            return List.of();
        }
        waits -= want.waiters.size();
        return want.waiters;
    }

    void giveUp(HeldFrame held) {
        if (held.isWaiting()) {
            forget(held);
            holdQueue.giveUp(held);
        }
    }

    private void forget(HeldFrame held) {
        waiting.remove(held);
        byNameSuffix.remove(held.nameSuffix, held);
    }

    /** How long an answer may take. */
    private long patienceNs() {
        return Math.min(MAX_PATIENCE_NS, session.roundTripNs() * 5 / 4 + MIN_PATIENCE_NS);
    }
}
