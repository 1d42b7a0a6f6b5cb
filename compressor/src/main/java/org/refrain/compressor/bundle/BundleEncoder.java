package org.refrain.compressor.bundle;

import org.refrain.common.bundle.BundleCheck;
import org.refrain.common.bundle.BundleSavings;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.bundle.Predecessors;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Cursor;
import org.refrain.compressor.PayloadCoder;
import org.refrain.compressor.header.HeaderEncoder;

/**
 * Makes the bundles of one link. A frame's header goes to the {@link HeaderEncoder} and its payload to the
 * {@link PayloadCoder}; what neither covers is compressed as one block when the bundle is finished.
 */
public final class BundleEncoder {
    /** The lead byte, the count and the predecessors. */
    private static final int MAX_LEAD_BYTES = 12;

    private static final int MAX_RECORDS_BYTES = 12 << 10;
    /** Fixed point for the share that compression leaves of text. */
    private static final int ONE = 1024;

    private final PayloadCoder payloads;
    private final Counters counters;
    private final BundleCheck check;
    private final HeaderEncoder headers = new HeaderEncoder();
    private final RunWriter runs = new RunWriter();
    private final Predecessors predecessors = new Predecessors();
    private final Unsettled unsettled = new Unsettled();
    private final BundleSavings savings = new BundleSavings();
    private final Cursor out = new Cursor();
    private final byte[] records = new byte[MAX_RECORDS_BYTES + HeaderEncoder.MAX_RECORD_BYTES];
    private final byte[] bundle;
    private final int[] awaitedFlows = new int[Bundles.MAX_FRAMES];
    private long number;
    private long startPosition;
    private long lastDoubted = Unsettled.NONE;
    private boolean optimistic;
    private int count;
    private int awaitedCount;
    private int frameBytes;
    private int recordBytes;
    private int textBytes;
    private int textShare = ONE / 2;

    public BundleEncoder(PayloadCoder payloads, byte[] secret, Counters counters) {
        this.payloads = payloads;
        this.counters = counters;
        check = new BundleCheck(secret);
        bundle = new byte
                [MAX_LEAD_BYTES + records.length + runs.runs().length + runs.literals().length + Bundles.CHECK_BYTES];
    }

    public boolean isExcluded(Frame frame) {
        return payloads.isExcluded(frame);
    }

    /** Whether no earlier frame of this one's flow may still need repair. */
    public boolean isFlowSettled(FrameTraits traits) {
        return unsettled.isFlowSettled(traits.flowSlot());
    }

    /** With {@code trustInFlight}, the bundle may refer to payloads that are not yet known to have arrived. */
    public void begin(long bundleNumber, boolean trustInFlight) {
        number = bundleNumber;
        optimistic = trustInFlight && (unsettled.oldest() == Unsettled.NONE || unsettled.oldest() > lastDoubted);
        startPosition = payloads.position();
        count = 0;
        awaitedCount = 0;
        frameBytes = 0;
        recordBytes = 0;
        textBytes = 0;
        headers.begin(number);
        runs.begin();
        payloads.literals().begin();
        predecessors.begin(number);
        check.begin();
        savings.clear();
    }

    /** An empty bundle has room for any frame of up to {@link Bundles#MAX_FRAME_BYTES}. */
    public boolean hasRoomFor(Frame frame) {
        return count < Bundles.MAX_FRAMES
                && frameBytes + frame.length() <= Bundles.MAX_TOTAL_BYTES
                && recordBytes <= MAX_RECORDS_BYTES
                && runs.hasRoomFor(frame.length());
    }

    /** With {@code inOrder}, the frame waits at the far end for the repair of an earlier one, and others for its own. */
    public void add(FrameTraits traits, boolean inOrder) {
        Frame frame = traits.frame();
        int bits = orderBits(traits, inOrder);
        boolean coded = traits.mayRepeat() && payloads.admits(frame, traits.layout()) && !payloads.isExcluded(frame);
        int literalsBefore = runs.literalBytes();
        boolean text;
        if (coded && addCoded(frame, traits.layout(), bits)) {
            text = !payloads.isRandom();
        } else {
            onRecord(frame, headers.encode(frame.bytes(), frame.length(), true, bits, records, recordBytes));
            runs.addLiterals(frame.bytes(), headers.coveredBytes(), headers.payloadEnd());
            text = !traits.isIncompressible() && !payloads.isExcluded(frame);
            counters.add(
                    Counter.CIPHERTEXT_BYTES,
                    traits.isCiphertext() ? traits.layout().payloadLength() : 0);
        }
        int literals = runs.literalBytes() - literalsBefore;
        textBytes += text ? literals : 0;
        counters.add(Counter.INCOMPRESSIBLE_BYTES, text ? 0 : literals);
        check.add(frame);
        frameBytes += frame.length();
        count++;
    }

    /** What the bundle would come to if it were finished now, going by how well text has compressed lately. */
    public int estimatedBytes() {
        int literals = runs.literalBytes() - textBytes + textBytes * textShare / ONE;
        return 2 + recordBytes + runs.runBytes() + literals + Bundles.CHECK_BYTES;
    }

    /** Returns the bundle's length. */
    public int finish(long nowNs) {
        out.over(bundle, 1, bundle.length);
        if (count > Bundles.COUNT_MASK) {
            out.putU8(count);
        }
        predecessors.write(out);
        out.put(records, 0, recordBytes).put(runs.runs(), 0, runs.runBytes());
        int coding = writeLiterals();
        out.putI32(check.value());
        int countBits = count > Bundles.COUNT_MASK ? 0 : count;
        bundle[0] =
                (byte) (predecessors.code() << Bundles.PREDECESSORS_SHIFT | coding << Bundles.CODING_SHIFT | countBits);

        unsettled.add(number, startPosition, payloads.position());
        for (int i = 0; i < awaitedCount; i++) {
            unsettled.setLatest(awaitedFlows[i], number);
        }
        counters.add(Counter.FRAMES_OUT, count);
        savings.addTo(counters, out.position());
        payloads.onBundleSent(savings, nowNs);
        return out.position();
    }

    /** Holds the bundle that was last finished. */
    public byte[] bytes() {
        return bundle;
    }

    public void onDelivered(long settled) {
        if (unsettled.contains(settled)) {
            headers.onDelivered(settled);
            unsettled.remove(settled);
        }
    }

    public void onGivenUp(long settled) {
        if (unsettled.contains(settled)) {
            headers.onGivenUp(settled);
            payloads.withhold(unsettled.fromPosition(settled), unsettled.toPosition(settled));
            unsettled.remove(settled);
        }
    }

    /** One of the bundles so far is known to be lost. Until their fate is settled, nothing more refers to them. */
    public void doubtUnsettled() {
        lastDoubted = number;
        optimistic = false;
    }

    /** The link has ended. */
    public void giveUpAll() {
        while (unsettled.oldest() != Unsettled.NONE) {
            onGivenUp(unsettled.oldest());
        }
    }

    private int orderBits(FrameTraits traits, boolean inOrder) {
        boolean bareAck = traits.isBareAck();
        int bits = bareAck || traits.isTimely() ? Bundles.DISPOSABLE : 0;
        long predecessor = inOrder ? unsettled.predecessor(traits.flowSlot()) : Unsettled.NONE;
        if (predecessor != Unsettled.NONE) {
            predecessors.add(predecessor);
            bits |= Bundles.FOLLOWS;
        }
        // The next acknowledgement says all that a lost one did, so nothing waits for one.
        if (inOrder && !bareAck) {
            awaitedFlows[awaitedCount++] = traits.flowSlot();
        }
        return bits;
    }

    /** Returns false, and adds nothing, if the header's record does not end where the payload starts. */
    private boolean addCoded(Frame frame, Layout layout, int bits) {
        long position = payloads.position();
        long oldest = unsettled.oldest();
        long arrivedBefore = oldest == Unsettled.NONE ? startPosition : unsettled.fromPosition(oldest);
        boolean stored = payloads.code(frame, layout, optimistic ? startPosition : arrivedBefore, arrivedBefore);
        boolean hasRuns = payloads.copies().count() > 0;
        int allBits = bits | (stored ? Bundles.STORE : 0) | (hasRuns ? Bundles.HAS_RUNS : 0);
        int end = headers.encode(frame.bytes(), frame.length(), false, allBits, records, recordBytes);
        if (headers.coveredBytes() != layout.payloadStart() || headers.payloadEnd() != frame.length()) {
            headers.undo();
            payloads.withhold(position, payloads.position());
            return false;
        }
        onRecord(frame, end);
        counters.increment(Counter.PAYLOADS);
        if (hasRuns) {
            runs.addRuns(frame.bytes(), layout.payloadStart(), frame.length(), payloads, savings);
        } else {
            runs.addLiterals(frame.bytes(), layout.payloadStart(), frame.length());
        }
        return true;
    }

    private void onRecord(Frame frame, int end) {
        savings.onFrame(frame.length(), headers.payloadEnd() - headers.coveredBytes(), end - recordBytes);
        recordBytes = end;
    }

    private int writeLiterals() {
        int length = runs.literalBytes();
        // A little text among much noise does not pay for a codec's pass over both.
        if (textBytes * 8 < length || length == 0) {
            out.put(runs.literals(), 0, length);
            return Bundles.RAW;
        }
        int start = out.position();
        int coding = payloads.literals()
                .write(runs.literals(), length, payloads.effortReduction(), runs.sources(), runs.sourceCount(), out);
        int coded = out.position() - start;
        savings.onLiterals(length, coded);
        textShare += (Math.max(0, coded - (length - textBytes)) * ONE / textBytes - textShare) / 4;
        return coding;
    }
}
