package org.refrain.common.wire;

import org.jspecify.annotations.Nullable;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.settings.Compression;

/** Writes what {@link EncodedFrame} reads: begin, then the references, then one of the finishes. */
public final class EncodedFrameWriter {
    private final Frame frame = new Frame(Dictionary.MAX_PAYLOAD_BYTES + Authenticator.MAC_BYTES);
    private final WireFrame wire = new WireFrame();
    private final Cursor cursor = new Cursor();
    private final FrameCheck check = new FrameCheck();
    private final int etherType;
    private final Authenticator authenticator;
    private Frame original = frame;
    private int flags;

    public EncodedFrameWriter(int etherType, Authenticator authenticator) {
        this.etherType = etherType;
        this.authenticator = authenticator;
    }

    public void begin(WireFrame.Type type, Frame from, Layout layout) {
        original = from;
        byte[] bytes = from.bytes();
        int typeOffset = Ethernet.typeOffset(from);
        System.arraycopy(bytes, 0, frame.bytes(), 0, typeOffset);
        wire.begin(frame, typeOffset, etherType, type);
        // The cursor overruns as soon as the frame would not be shorter than the original.
        int limit = from.length() - 1 - (authenticator.hasKey() ? Authenticator.MAC_BYTES : 0);
        cursor.over(frame.bytes(), wire.bodyStart(), limit);
        int headers = layout.payloadStart() - typeOffset;
        cursor.putNumber(headers).put(bytes, typeOffset, headers);
        int trailer = from.length() - layout.payloadEnd();
        flags = authenticator.flag();
        if (trailer > 0) {
            flags |= EncodedFrame.HAS_TRAILER;
            cursor.putNumber(trailer).put(bytes, layout.payloadEnd(), trailer);
        }
    }

    public void putCopies(Copies copies, int ownName) {
        putCount(copies.count(), ownName);
        int end = 0;
        for (int i = 0; i < copies.count(); i++) {
            boolean sameName = i > 0 && copies.name(i) == copies.name(i - 1);
            int gap = copies.start(i) - end;
            if (sameName && copies.offset(i) == copies.offset(i - 1) + copies.length(i - 1) + gap) {
                cursor.putNumber(gap << 1 | 1).putNumber(copies.length(i));
            } else {
                cursor.putNumber(gap << 1).putNumber(copies.length(i) << 1 | (sameName ? 1 : 0));
                cursor.putNumber(copies.offset(i));
                if (!sameName) {
                    cursor.putI32(copies.name(i));
                }
            }
            end = copies.start(i) + copies.length(i);
        }
    }

    public void putReferences(int[] names, int count, int ownName) {
        putCount(count, ownName);
        for (int i = 0; i < count; i++) {
            cursor.putI32(names[i]);
        }
    }

    /** Returns the REPEAT frame, or null if it is no shorter than the original. */
    public @Nullable Frame finishRepeat(Fingerprint fingerprint, boolean inFull, boolean renew) {
        if (inFull) {
            cursor.putI64(fingerprint.high()).putI64(fingerprint.low());
        } else {
            cursor.putI32(fingerprint.name());
        }
        return finish(renew ? EncodedFrame.RENEW : 0);
    }

    /** Returns the PARTS or SYNC frame, or null if it is no shorter than the original. */
    public @Nullable Frame finishData(Compression codec, int modelSlot, byte[] data, int length) {
        cursor.put(data, 0, length);
        return finish(codec.ordinal() | modelSlot << EncodedFrame.MODEL_SHIFT);
    }

    private void putCount(int count, int ownName) {
        cursor.putNumber(count);
        if (count > 0) {
            cursor.putU16(EncodedFrame.tagOf(ownName));
        }
    }

    private @Nullable Frame finish(int moreFlags) {
        if (cursor.isOverrun()) {
            return null;
        }
        wire.finish(flags | moreFlags, cursor.position());
        wire.setCheck(check.of(original, wire.typeOffset()));
        authenticator.sign(wire);
        return frame;
    }
}
