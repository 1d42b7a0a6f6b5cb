package org.refrain.compressor;

import org.refrain.common.Internal;
import org.refrain.common.bundle.BundleSavings;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.StorePolicy;
import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.Effort;
import org.refrain.compressor.search.Entropy;
import org.refrain.compressor.search.Matcher;

/** The dictionary's part in protocol 2: finds each payload's runs, and stores it. One payload is current at a time. */
@Internal
public final class PayloadCoder {
    /** What the rest of the compressor does after each bundle. */
    interface Aftermath {
        void onBundle(BundleSavings savings, int payloads, long nowNs);
    }

    private final StorePolicy policy;
    private final Intake intake;
    private final DeliveryRecord deliveries;
    private final Dictionary dictionary;
    private final Learner learner;
    private final BundleLiterals literals;
    private final Effort effort;
    private final Aftermath aftermath;
    private final FlowHintTable flowHints = new FlowHintTable();
    private final Entropy entropy = new Entropy();
    private final Copies copies = new Copies();
    private final long[] sources = new long[Copies.MAX_COUNT];
    private final int[] sourceLengths = new int[Copies.MAX_COUNT];
    private boolean quickNames;
    private boolean random;
    private int payloads;

    PayloadCoder(
            Encoding encoding,
            Intake intake,
            DeliveryRecord deliveries,
            Learner learner,
            BundleLiterals literals,
            Effort effort,
            Aftermath aftermath) {
        policy = encoding.policy();
        this.intake = intake;
        this.deliveries = deliveries;
        dictionary = deliveries.dictionary();
        this.learner = learner;
        this.literals = literals;
        this.effort = effort;
        this.aftermath = aftermath;
    }

    void setQuickNames(boolean agreed) {
        quickNames = agreed;
    }

    public boolean isExcluded(Frame frame) {
        return intake.isExcluded(frame);
    }

    /** Whether the policy lets this frame's payload into the dictionary. */
    public boolean admits(Frame frame, Layout layout) {
        return frame.length() > Ethernet.MIN_FRAME_BYTES
                && layout.payloadLength() >= policy.minPayload()
                && (policy.anyProtocol() || layout.protocol() == Layout.TCP || layout.protocol() == Layout.UDP);
    }

    /** The dictionary's position, which rises with each payload stored. */
    public long position() {
        return dictionary.head();
    }

    /**
     * Finds the runs of the bytes from the payload's start to the frame's end, and returns whether it then stored them.
     *
     * @param sentBefore the position before which payloads have been sent, and may be referred to
     * @param arrivedBefore the position before which they are known to have arrived
     */
    public boolean code(Frame frame, Layout layout, long sentBefore, long arrivedBefore) {
        int start = layout.payloadStart();
        int length = frame.length() - start;
        FlowHints hints = flowHints.of(layout.flowHash());
        // What TCP sends again is most like a frame that was lost.
        deliveries.setReferableBefore(hints.goesBack(frame, layout) ? arrivedBefore : sentBefore);
        payloads++;
        // In a hurry, bytes that are all stored already are not named, sampled and stored once more.
        if (effort.reduction() > 0 && learner.followsThrough(frame.bytes(), start, length, hints, copies)) {
            noteSources();
            return false;
        }
        intake.select(frame.bytes(), start, length, quickNames);
        Intake.Sighting sighting = intake.lookUp();
        learner.barIfAmbiguous(sighting);
        long entry = intake.entry();
        boolean repeat = sighting == Intake.Sighting.REPEAT && deliveries.isReferable(entry);
        random = !repeat && entropy.looksRandom(frame.bytes(), start, length);
        if (repeat) {
            copies.clear();
            copies.add(0, length, intake.fingerprint().name(), 0);
            hints.continuation = Matcher.leadAt(intake.fingerprint().name(), length);
        } else {
            learner.findRuns(frame.bytes(), start, length, random, effort.reduction(), hints, copies);
            if (!random) {
                literals.consider(hints, deliveries);
            }
        }
        noteSources();
        boolean stores = !repeat || deliveries.deservesRenewal(entry);
        if (stores) {
            entry = repeat ? learner.renew() : learner.storeNew(false);
        }
        hints.advance(dictionary, entry);
        return stores && entry != Dictionary.NONE;
    }

    public Copies copies() {
        return copies;
    }

    /** The position of the stored payload that holds a run. */
    public long sourcePosition(int run) {
        return sources[run];
    }

    public int sourceLength(int run) {
        return sourceLengths[run];
    }

    /** Whether the payload looks encrypted or compressed. */
    public boolean isRandom() {
        return random;
    }

    public BundleLiterals literals() {
        return literals;
    }

    public int effortReduction() {
        return effort.reduction();
    }

    public void onBundleSent(BundleSavings savings, long nowNs) {
        aftermath.onBundle(savings, payloads, nowNs);
        payloads = 0;
    }

    /** The payloads between these positions may never reach the far end. */
    public void withhold(long fromPosition, long toPosition) {
        deliveries.withholdBetween(fromPosition, toPosition);
    }

    /** Storing the payload may replace or evict its own sources. */
    private void noteSources() {
        for (int i = 0; i < copies.count(); i++) {
            long source = dictionary.find(copies.name(i));
            sources[i] = dictionary.position(source);
            sourceLengths[i] = dictionary.length(source);
        }
    }
}
