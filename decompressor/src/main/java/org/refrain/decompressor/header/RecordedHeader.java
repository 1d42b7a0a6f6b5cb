package org.refrain.decompressor.header;

import java.util.Arrays;
import org.refrain.common.header.Field;
import org.refrain.common.header.Header;

/** A decoded header that waits for its payload. It owes nothing to the decoder, so it may wait as long as it must. */
public final class RecordedHeader {
    private final Header header = new Header();

    public int frameLength() {
        return header.frameLength();
    }

    /** The payload belongs from here to {@link #payloadEnd}. */
    public int coveredBytes() {
        return header.skeleton().length();
    }

    public int payloadEnd() {
        return header.payloadEnd();
    }

    public int callerBits() {
        return header.get(Field.CALLER_BITS);
    }

    /** Writes the covered bytes, right in all but their checksums: enough to find the frame's flow. */
    public void copyHeader(byte[] frame) {
        header.write(frame);
    }

    /** Writes all that surrounds the payload, which must be in place. */
    public void finish(byte[] frame) {
        header.write(frame);
        header.writeChecksums(frame);
        Arrays.fill(frame, payloadEnd(), frameLength(), (byte) 0);
    }

    void set(Header decoded) {
        header.setContent(decoded);
    }
}
