package org.refrain.compressor;

import org.jspecify.annotations.Nullable;
import org.refrain.common.codec.Codec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Copies;
import org.refrain.common.wire.EncodedFrameWriter;
import org.refrain.common.wire.Savings;
import org.refrain.common.wire.WireFrame;
import org.refrain.compressor.search.Entropy;
import org.refrain.compressor.search.Matcher;

/** Turns a frame into the shortest encoded frame that the scheme can find, or into none if nothing is gained. */
final class Encoder implements AutoCloseable {
    /** A frame this close to its headers' size is not worth SyncCoding's time. */
    private static final int SYNC_FROM_BYTES = 32;

    private final Scheme scheme;
    private final Counters counters;
    private final EncodedFrameWriter writer;
    private final LiteralCoder literalCoder;
    private final Learner learner;
    private final @Nullable SyncCoder syncCoder;
    private final Entropy entropy = new Entropy();
    private final Copies copies = new Copies();
    private final Savings savings = new Savings();
    private final byte[] literals = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final byte[] packed = new byte[Dictionary.MAX_PAYLOAD_BYTES];

    Encoder(
            Encoding encoding,
            DeliveryRecord deliveries,
            Learner learner,
            LiteralCoder literalCoder,
            Models models,
            WanChannel wan) {
        this.learner = learner;
        this.literalCoder = literalCoder;
        scheme = encoding.scheme();
        counters = wan.outboundCounters();
        writer = wan.newWriter();
        syncCoder = scheme == Scheme.SYNC ? new SyncCoder(deliveries, models, wan.newWriter()) : null;
    }

    @Nullable
    Frame encodeRepeat(Frame frame, Intake intake, FlowHints hints, boolean renew) {
        hints.continuation =
                Matcher.leadAt(intake.fingerprint().name(), intake.layout().payloadLength());
        writer.begin(WireFrame.Type.REPEAT, frame, intake.layout());
        Frame encoded = writer.finishRepeat(intake.fingerprint(), scheme == Scheme.PACKET, renew);
        if (encoded != null) {
            savings.ofRepeat(frame, encoded);
        }
        return encoded;
    }

    @Nullable
    Frame encodeNew(Frame frame, Intake intake, FlowHints hints, int reduction) {
        Layout layout = intake.layout();
        boolean random = entropy.looksRandom(frame.bytes(), layout.payloadStart(), layout.payloadLength());
        learner.findRuns(
                frame.bytes(), layout.payloadStart(), layout.payloadLength(), random, reduction, hints, copies);
        if (copies.count() == 0 && (random || literalCoder.compression() == Compression.NONE)) {
            counters.add(Counter.INCOMPRESSIBLE_BYTES, random ? layout.payloadLength() : 0);
            return null;
        }
        Frame parts = encodeParts(frame, intake, random, reduction);
        int length = (parts == null ? frame : parts).length();
        if (syncCoder == null || random || reduction > 0 || length - layout.payloadStart() < SYNC_FROM_BYTES) {
            return parts;
        }
        Frame synced = syncCoder.encode(frame, intake, hints, copies);
        if (synced == null || synced.length() >= length) {
            return parts;
        }
        savings.ofParts(frame, synced, syncCoder.referenceCount() > 0, 0);
        return synced;
    }

    /** What the frame last returned saves. */
    Savings savings() {
        return savings;
    }

    @Override
    public void close() {
        if (syncCoder != null) {
            syncCoder.close();
        }
    }

    private @Nullable Frame encodeParts(Frame frame, Intake intake, boolean random, int reduction) {
        Layout layout = intake.layout();
        int length = copies.gatherLiterals(frame.bytes(), layout.payloadStart(), layout.payloadLength(), literals);
        int packedLength = random ? Codec.FAILED : literalCoder.compress(literals, length, reduction, packed);
        writer.begin(WireFrame.Type.PARTS, frame, layout);
        writer.putCopies(copies, intake.fingerprint().name());
        Frame encoded = packedLength == Codec.FAILED
                ? writer.finishData(Compression.NONE, 0, literals, length)
                : writer.finishData(literalCoder.compression(), literalCoder.modelSlot(), packed, packedLength);
        if (encoded != null) {
            savings.ofParts(
                    frame, encoded, copies.count() > 0, packedLength == Codec.FAILED ? 0 : length - packedLength);
        }
        return encoded;
    }
}
