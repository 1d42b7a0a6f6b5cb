package org.refrain.decompressor;

import org.refrain.common.codec.Codec;
import org.refrain.common.codec.DeflateCodec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.LzwCodec;
import org.refrain.common.codec.SyncHistory;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Compression;
import org.refrain.common.wire.Copies;
import org.refrain.common.wire.EncodedFrame;
import org.refrain.common.wire.FrameCheck;
import org.refrain.common.wire.Savings;
import org.refrain.common.wire.WireFrame;

/** Rebuilds the original of an encoded frame and checks it. It changes nothing in the dictionary. */
final class Decoder implements AutoCloseable {
    /** What came of one attempt. */
    enum Outcome {
        DECODED,
        /** It names payloads that are not stored, or are withheld. */
        MISSING,
        /** All that it names is stored, yet the result fails the check, or does not add up. */
        WRONG,
        MALFORMED
    }

    private static final int MAX_FRAME_BYTES = Dictionary.MAX_PAYLOAD_BYTES + Ethernet.MAX_TAGS * Ethernet.TAG_BYTES;

    private final Dictionary dictionary;
    private final ModelStore models;
    private final EncodedFrame encoded = new EncodedFrame();
    private final FrameCheck check = new FrameCheck();
    private final Savings savings = new Savings();
    private final SyncHistory history = new SyncHistory();
    private final Lazy<ZstdCodec> syncCodec = new Lazy<>(() -> new ZstdCodec(0));
    private final Lazy<Codec> deflate = new Lazy<>(() -> new DeflateCodec(0));
    private final Lazy<Codec> lzw = new Lazy<>(LzwCodec::new);
    private final Frame frame = new Frame(MAX_FRAME_BYTES);
    private final long[] entries = new long[Copies.MAX_COUNT];
    // One byte more than the longest payload, which lets a codec see its input end.
    private final byte[] unpacked = new byte[Dictionary.MAX_PAYLOAD_BYTES + 1];
    private int shrunkByCodec;

    Decoder(Dictionary dictionary, ModelStore models) {
        this.dictionary = dictionary;
        this.models = models;
    }

    Outcome decode(WireFrame wire) {
        if (!encoded.parse(wire) || wire.frame().length() > MAX_FRAME_BYTES) {
            return Outcome.MALFORMED;
        }
        if (!findEntries()) {
            return Outcome.MISSING;
        }
        int at = encoded.restoreHeaders(frame.bytes());
        int room = MAX_FRAME_BYTES - encoded.framingLength();
        shrunkByCodec = 0;
        int length = switch (wire.type()) {
            case REPEAT ->
                dictionary.length(entries[0]) > room ? Codec.FAILED : dictionary.read(entries[0], frame.bytes(), at);
            case SYNC -> decodeSync(at, room);
            default -> decodeParts(at, room);
        };
        if (length == Codec.FAILED) {
            return encoded.nameCount() > 0 ? Outcome.WRONG : Outcome.MALFORMED;
        }
        frame.setLength(encoded.restoreTrailer(frame.bytes(), at + length));
        if (check.of(frame, wire.typeOffset()) != wire.check()) {
            return Outcome.WRONG;
        }
        if (wire.type() == WireFrame.Type.REPEAT) {
            savings.ofRepeat(frame, wire.frame());
        } else {
            savings.ofParts(frame, wire.frame(), encoded.nameCount() > 0, shrunkByCodec);
        }
        return Outcome.DECODED;
    }

    /** The original, after DECODED. */
    Frame frame() {
        return frame;
    }

    /** The original's headers before any payload, which is enough to tell its flow. After MISSING or WRONG. */
    Frame headers() {
        return frame.setLength(encoded.restoreHeaders(frame.bytes()));
    }

    /** The position of the oldest payload that was found. After MISSING or WRONG. */
    long oldestFound() {
        long oldest = Long.MAX_VALUE;
        for (int i = 0; i < encoded.nameCount(); i++) {
            oldest = isMissing(i) ? oldest : Math.min(oldest, dictionary.position(entries[i]));
        }
        return oldest;
    }

    EncodedFrame encoded() {
        return encoded;
    }

    Savings savings() {
        return savings;
    }

    long repeatedEntry() {
        return entries[0];
    }

    boolean isMissing(int nameIndex) {
        return entries[nameIndex] == Dictionary.NONE;
    }

    @Override
    public void close() {
        syncCodec.close();
        deflate.close();
        lzw.close();
    }

    private boolean findEntries() {
        boolean all = true;
        for (int i = 0; i < encoded.nameCount(); i++) {
            long entry = dictionary.find(encoded.name(i));
            entries[i] = entry == Dictionary.NONE || dictionary.isWithheld(entry) ? Dictionary.NONE : entry;
            all &= entries[i] != Dictionary.NONE;
        }
        if (all && encoded.wire().type() == WireFrame.Type.REPEAT && encoded.dataLength() == Fingerprint.BYTES) {
            int at = encoded.dataStart();
            if (!dictionary.hasFingerprint(entries[0], Bytes.i64(input(), at), Bytes.i64(input(), at + Long.BYTES))) {
                entries[0] = Dictionary.NONE;
                return false;
            }
        }
        return all;
    }

    private int decodeSync(int at, int room) {
        byte[] built = history.build(models.bytes(encoded.modelSlot()), dictionary, entries, encoded.nameCount());
        if (built.length == 0 || !syncCodec.get().decompressWith(built)) {
            return Codec.FAILED;
        }
        int length = unpack(syncCodec.get());
        if (length == Codec.FAILED || length > room) {
            return Codec.FAILED;
        }
        System.arraycopy(unpacked, 0, frame.bytes(), at, length);
        return length;
    }

    private int decodeParts(int at, int room) {
        int literals = switch (encoded.codec()) {
            case NONE -> encoded.dataLength();
            case ZSTD -> unpack(models.codec(encoded.modelSlot()));
            case DEFLATE -> unpack(deflate.get());
            case LZW -> unpack(lzw.get());
        };
        if (literals == Codec.FAILED) {
            return Codec.FAILED;
        }
        shrunkByCodec = literals - encoded.dataLength();
        return encoded.codec() == Compression.NONE
                ? weave(input(), encoded.dataStart(), literals, at, room)
                : weave(unpacked, 0, literals, at, room);
    }

    /** Lays literals and runs in turn into the frame. */
    private int weave(byte[] literals, int literalsStart, int literalCount, int at, int room) {
        Copies copies = encoded.copies();
        int used = 0;
        int length = 0;
        int source = 0;
        for (int i = 0; i < copies.count(); i++) {
            while (encoded.name(source) != copies.name(i)) {
                source++;
            }
            int gap = copies.start(i) - length;
            int run = copies.length(i);
            if (used + gap > literalCount
                    || length + gap + run > room
                    || copies.offset(i) + run > dictionary.length(entries[source])) {
                return Codec.FAILED;
            }
            System.arraycopy(literals, literalsStart + used, frame.bytes(), at + length, gap);
            dictionary.region().read(entries[source] + copies.offset(i), frame.bytes(), at + length + gap, run);
            used += gap;
            length += gap + run;
        }
        int rest = literalCount - used;
        if (length + rest > room) {
            return Codec.FAILED;
        }
        System.arraycopy(literals, literalsStart + used, frame.bytes(), at + length, rest);
        return length + rest;
    }

    private int unpack(Codec codec) {
        return codec.decompress(input(), encoded.dataStart(), encoded.dataLength(), unpacked);
    }

    private byte[] input() {
        return encoded.wire().frame().bytes();
    }
}
