package org.refrain.decompressor.bundle;

import java.util.ArrayList;
import java.util.List;
import org.refrain.common.bundle.BundleCheck;
import org.refrain.common.bundle.BundleSavings;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.codec.Codec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.wire.Cursor;
import org.refrain.common.wire.EncodedFrame;
import org.refrain.decompressor.PayloadStore;
import org.refrain.decompressor.header.RecordedHeader;

/** Rebuilds the frames of a bundle and checks them. It changes nothing in the dictionary. */
final class Rebuilder {
    /** What came of one attempt. */
    enum Outcome {
        REBUILT,
        /** It names payloads that are not stored. */
        MISSING,
        /** All that it names is stored, yet the result fails the check, or does not add up. */
        WRONG,
        MALFORMED
    }

    private static final Compression[] CODECS = Compression.values();
    private static final int USUAL_FRAME_BYTES = 1600;

    private final PayloadStore store;
    private final Dictionary dictionary;
    private final BundleCheck check;
    private final Sources sources;
    private final BundleSavings savings = new BundleSavings();
    private final Cursor in = new Cursor();
    private final List<Frame> frames = new ArrayList<>();
    private final long[] history = new long[2 * Bundles.MAX_HISTORY];
    // One byte more than the most literals, which lets a codec see its input end.
    private final byte[] unpacked = new byte[Bundles.MAX_LITERAL_BYTES + 1];
    private byte[] literals = unpacked;
    private int literalAt;
    private int literalEnd;
    private int inStepOffset;

    Rebuilder(PayloadStore store, byte[] secret) {
        this.store = store;
        dictionary = store.dictionary();
        check = new BundleCheck(secret);
        sources = new Sources(dictionary);
    }

    Outcome rebuild(ArrivedBundle bundle) {
        int checkAt = bundle.bodyEnd - Bundles.CHECK_BYTES;
        savings.clear();
        if (!sources.scan(bundle, in.over(bundle.body, bundle.bodyStart, checkAt))) {
            return Outcome.MALFORMED;
        }
        int codedBytes = in.remaining();
        int codec = bundle.coding == Bundles.RAW ? 0 : in.u8();
        int historyCount = bundle.coding == Bundles.SYNC ? sources.readHistory(in, history) : 0;
        if (in.isOverrun() || historyCount < 0) {
            return Outcome.MALFORMED;
        }
        if (sources.hasMissing()) {
            return Outcome.MISSING;
        }
        boolean right = unpack(bundle, codec, historyCount);
        savings.onLiterals(literalEnd - literalAt, codedBytes);
        if (right && weave(bundle) && check.value() == Bytes.i32(bundle.body, checkAt)) {
            return Outcome.REBUILT;
        }
        return sources.isEmpty() ? Outcome.MALFORMED : Outcome.WRONG;
    }

    Frame frame(int index) {
        return frames.get(index);
    }

    /** A frame with the right length and header, which is enough to tell its flow. */
    Frame outline(ArrivedBundle bundle, int index) {
        Frame frame = frameFor(index, bundle.headers.get(index).frameLength());
        bundle.headers.get(index).copyHeader(frame.bytes());
        return frame;
    }

    /** The names of the last attempt. */
    Sources sources() {
        return sources;
    }

    BundleSavings savings() {
        return savings;
    }

    private boolean unpack(ArrivedBundle bundle, int codecByte, int historyCount) {
        literals = bundle.body;
        literalAt = in.position();
        literalEnd = literalAt + in.remaining();
        if (bundle.coding == Bundles.RAW) {
            return true;
        }
        int modelSlot = (codecByte >> Bundles.MODEL_SHIFT) % EncodedFrame.MODEL_SLOTS;
        Codec codec = bundle.coding == Bundles.SYNC
                ? store.syncCodec(modelSlot, history, historyCount)
                : store.codec(CODECS[codecByte % CODECS.length], modelSlot);
        literalEnd = codec == null ? Codec.FAILED : codec.decompress(literals, literalAt, in.remaining(), unpacked);
        literals = unpacked;
        literalAt = 0;
        return literalEnd != Codec.FAILED;
    }

    private boolean weave(ArrivedBundle bundle) {
        in.over(bundle.body, bundle.bodyStart, bundle.bodyEnd);
        sources.rewind();
        inStepOffset = 0;
        check.begin();
        for (int i = 0; i < bundle.count; i++) {
            RecordedHeader header = bundle.headers.get(i);
            Frame frame = frameFor(i, header.frameLength());
            int start = header.coveredBytes();
            int end = header.payloadEnd();
            int at = (header.callerBits() & Bundles.HAS_RUNS) == 0 ? start : layRuns(frame.bytes(), start, end);
            if (at < 0 || !layLiterals(frame.bytes(), at, end - at)) {
                return false;
            }
            header.finish(frame.bytes());
            check.add(frame);
            savings.onFrame(frame.length(), end - start, bundle.recordBytes[i]);
        }
        return literalAt == literalEnd;
    }

    /** Lays one payload's runs, with the literals between them. Returns where the last one ends, or -1. */
    private int layRuns(byte[] bytes, int start, int end) {
        int runsStart = in.position();
        int at = start;
        int covered = 0;
        int flags;
        long source;
        do {
            flags = in.u8();
            source = sources.next(flags, in);
            int gap = (flags & Bundles.HAS_GAP) == 0 ? 0 : in.number();
            if (gap > end - at || !layLiterals(bytes, at, gap)) {
                return -1;
            }
            at += gap;
            int length = layRun(flags, source, bytes, at, end);
            if (length < 0) {
                return -1;
            }
            at += length;
            covered += length;
        } while ((flags & Bundles.LAST_RUN) == 0);
        boolean whole = covered == end - start && inStepOffset == covered && dictionary.length(source) == covered;
        savings.onRuns(covered, in.position() - runsStart, whole);
        return at;
    }

    /** Returns the run's length, or a negative number if it does not fit its source or its payload. */
    private int layRun(int flags, long source, byte[] bytes, int at, int end) {
        int offset = switch (flags & Bundles.OFFSET_MASK) {
            case Bundles.AT_START -> 0;
            case Bundles.IN_STEP -> inStepOffset;
            default -> in.number();
        };
        int most = Math.min(end - at, dictionary.length(source) - offset);
        int length = (flags & Bundles.HAS_LENGTH) == 0 ? most : in.number();
        if (length > most || length < 0) {
            return -1;
        }
        dictionary.region().read(source + offset, bytes, at, length);
        inStepOffset = offset + length;
        return length;
    }

    private boolean layLiterals(byte[] bytes, int at, int length) {
        if (length > literalEnd - literalAt) {
            return false;
        }
        System.arraycopy(literals, literalAt, bytes, at, length);
        literalAt += length;
        inStepOffset += length;
        return true;
    }

    private Frame frameFor(int index, int length) {
        if (index == frames.size()) {
            frames.add(new Frame(USUAL_FRAME_BYTES));
        }
        if (frames.get(index).bytes().length < length) {
            frames.set(index, new Frame(Bundles.MAX_FRAME_BYTES));
        }
        return frames.get(index).setLength(length);
    }
}
