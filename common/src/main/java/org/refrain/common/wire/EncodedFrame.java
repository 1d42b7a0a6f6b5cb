package org.refrain.common.wire;

import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.Compression;

/**
 * A view of the body of a REPEAT, PARTS or SYNC frame. The original's headers stay readable, so that a frame that has to
 * wait can still be put in order with its flow.
 *
 * <pre>
 * all:    | length and bytes of the headers | length and bytes of the trailer, if flagged | ...
 * REPEAT: | the first 4 or all 16 bytes of a fingerprint |
 * PARTS:  | count | name suffix, 2, if count > 0 | for each run: gap, length, then offset and name if new | literals |
 * SYNC:   | count | name suffix, 2, if count > 0 | names | zstd block |
 * </pre>
 */
public final class EncodedFrame {
    /** The most stored payloads that one SYNC frame may name. */
    public static final int MAX_REFERENCES = 32;
    /** Models take turns in slots 1 to 3, so that frames in flight outlive a change. Slot 0 is no model. */
    public static final int MODEL_SLOTS = 4;

    static final int CODEC_MASK = 0x03;
    static final int MODEL_SHIFT = 2;
    static final int HAS_TRAILER = 0x10;
    static final int RENEW = 0x20;

    private static final Compression[] CODECS = Compression.values();

    private final Cursor cursor = new Cursor();
    private final Copies copies = new Copies();
    private final int[] names = new int[Copies.MAX_COUNT];
    private WireFrame wire = new WireFrame();
    private int nameCount;
    private int headersStart;
    private int headersLength;
    private int trailerStart;
    private int trailerLength;
    private int nameSuffix;

    /** Returns whether the body is well formed. */
    public boolean parse(WireFrame parsed) {
        wire = parsed;
        cursor.over(wire.frame().bytes(), wire.bodyStart(), wire.bodyEnd());
        headersLength = cursor.number();
        headersStart = cursor.position();
        cursor.skip(headersLength);
        trailerLength = (wire.flags() & HAS_TRAILER) == 0 ? 0 : cursor.number();
        trailerStart = cursor.position();
        cursor.skip(trailerLength);
        copies.clear();
        nameCount = 0;
        nameSuffix = -1;
        boolean valid = switch (wire.type()) {
            case CONTROL -> false;
            case REPEAT -> parseFingerprint();
            case PARTS -> parseCopies(parseCount());
            case SYNC -> parseReferences(parseCount());
        };
        return valid && headersLength >= 2 && !cursor.isOverrun();
    }

    /** The part of its own name that a frame announces, so that nobody asks for a payload that is merely waiting. */
    public static int tagOf(int name) {
        return name & 0xFFFF;
    }

    public WireFrame wire() {
        return wire;
    }

    /** How many stored payloads the frame names. One may be named more than once. */
    public int nameCount() {
        return nameCount;
    }

    public int name(int index) {
        return names[index];
    }

    /** The name suffix, or -1 if the frame brings no new payload, or depends on none. */
    public int ownTag() {
        return nameSuffix;
    }

    public Copies copies() {
        return copies;
    }

    public Compression codec() {
        return CODECS[wire.flags() & CODEC_MASK];
    }

    public int modelSlot() {
        return (wire.flags() >> MODEL_SHIFT) % MODEL_SLOTS;
    }

    /** Whether a REPEAT moves its payload to the young end of the dictionary. */
    public boolean renews() {
        return (wire.flags() & RENEW) != 0;
    }

    /** Where the fingerprint, the literals or the zstd block start in the frame. */
    public int dataStart() {
        return cursor.position();
    }

    public int dataLength() {
        return cursor.remaining();
    }

    /** The bytes of the original frame that are not payload. */
    public int framingLength() {
        return wire.typeOffset() + headersLength + trailerLength;
    }

    /** Writes the original frame up to its payload, and returns where that starts. */
    public int restoreHeaders(byte[] into) {
        byte[] bytes = wire.frame().bytes();
        System.arraycopy(bytes, 0, into, 0, wire.typeOffset());
        System.arraycopy(bytes, headersStart, into, wire.typeOffset(), headersLength);
        return wire.typeOffset() + headersLength;
    }

    /** Writes what followed the payload, and returns the original frame's length. */
    public int restoreTrailer(byte[] into, int payloadEnd) {
        System.arraycopy(wire.frame().bytes(), trailerStart, into, payloadEnd, trailerLength);
        return payloadEnd + trailerLength;
    }

    private boolean parseFingerprint() {
        if (dataLength() != Integer.BYTES && dataLength() != Fingerprint.BYTES) {
            return false;
        }
        names[nameCount++] = Bytes.i32(wire.frame().bytes(), dataStart());
        return true;
    }

    private int parseCount() {
        int count = cursor.number();
        if (count > 0) {
            nameSuffix = cursor.u16();
        }
        return count;
    }

    private boolean parseCopies(int count) {
        if (count > Copies.MAX_COUNT) {
            return false;
        }
        int sourceEnd = 0;
        for (int i = 0; i < count; i++) {
            int gapAndFlag = cursor.number();
            int gap = gapAndFlag >> 1;
            int length = cursor.number();
            int offset = sourceEnd + gap;
            boolean inStep = (gapAndFlag & 1) != 0;
            if (!inStep) {
                boolean sameName = (length & 1) != 0;
                length >>= 1;
                offset = cursor.number();
                if (!sameName) {
                    names[nameCount++] = cursor.i32();
                }
            }
            if (nameCount == 0) {
                return false;
            }
            copies.add(copies.end() + gap, length, names[nameCount - 1], offset);
            sourceEnd = offset + length;
        }
        return true;
    }

    private boolean parseReferences(int count) {
        while (nameCount < Math.min(count, MAX_REFERENCES)) {
            names[nameCount++] = cursor.i32();
        }
        return count <= MAX_REFERENCES;
    }
}
