package org.refrain.bench.fuzz;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.header.Records;
import org.refrain.compressor.header.HeaderEncoder;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;

/**
 * Any frames come back from their header records, whichever bundles are lost, and any bytes given to the decoder after
 * them are decoded or refused. The input is pieces: a byte of flags, a byte of length, and that many bytes.
 */
public final class HeaderFuzzer {
    private static final int CALLER_BITS = 0x0F;
    private static final int COVERS_PREFIX = 0x10;
    private static final int ENDS_BUNDLE = 0x20;
    private static final int NEXT_BUNDLE_IS_LOST = 0x40;
    /** The piece is records, as are all that follow it. */
    private static final int STARTS_RECORDS = 0x80;

    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();
    private long bundle;
    private int frames;
    private boolean lost;

    private HeaderFuzzer() {
        encoder.begin(bundle);
        decoder.begin(bundle);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        HeaderFuzzer link = new HeaderFuzzer();
        boolean records = false;
        for (ByteBuffer pieces = ByteBuffer.wrap(input); pieces.remaining() >= 2; ) {
            int flags = pieces.get();
            byte[] piece = new byte[Math.min(pieces.get() & 0xFF, pieces.remaining())];
            pieces.get(piece);
            records |= (flags & STARTS_RECORDS) != 0;
            if (records) {
                link.decode(piece);
            } else if (piece.length >= Ethernet.HEADER_BYTES) {
                link.carry(piece, flags);
            }
            if ((flags & ENDS_BUNDLE) != 0 || link.frames == Records.MAX_PER_BUNDLE) {
                link.nextBundle((flags & NEXT_BUNDLE_IS_LOST) != 0);
            }
        }
    }

    private void carry(byte[] frame, int flags) {
        byte[] record = new byte[HeaderEncoder.MAX_RECORD_BYTES];
        int end = encoder.encode(frame, frame.length, (flags & COVERS_PREFIX) != 0, flags & CALLER_BITS, record, 0);
        frames++;
        if (lost) {
            return;
        }
        if (decoder.decode(record, 0, end, header) != end) {
            throw new AssertionError("a record was refused");
        }
        byte[] rebuilt = new byte[header.frameLength()];
        int covered = header.coveredBytes();
        System.arraycopy(frame, covered, rebuilt, covered, header.payloadEnd() - covered);
        header.finish(rebuilt);
        if (!Arrays.equals(frame, rebuilt) || header.callerBits() != (flags & CALLER_BITS)) {
            throw new AssertionError("a frame came back changed");
        }
    }

    private void decode(byte[] records) {
        int at = decoder.decode(records, 0, records.length, header);
        while (at != HeaderDecoder.MALFORMED) {
            header.finish(new byte[header.frameLength()]);
            at = decoder.decode(records, at, records.length, header);
        }
    }

    private void nextBundle(boolean isLost) {
        if (lost) {
            encoder.onGivenUp(bundle);
        } else {
            encoder.onDelivered(bundle);
        }
        lost = isLost;
        frames = 0;
        encoder.begin(++bundle);
        decoder.begin(bundle);
    }
}
