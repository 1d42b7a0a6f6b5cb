package org.refrain.decompressor.header;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.refrain.compressor.header.HeaderEncoder;

/** A bundle's records, with the frames that they must give back. */
final class Bundle {
    private final long number;
    private final HeaderEncoder encoder;
    private final ByteArrayOutputStream records = new ByteArrayOutputStream();
    private final List<byte[]> frames = new ArrayList<>();
    private final List<List<Integer>> facts = new ArrayList<>();

    Bundle(HeaderEncoder encoder, long number) {
        this.encoder = encoder;
        this.number = number;
        encoder.begin(number);
    }

    long number() {
        return number;
    }

    byte[] records() {
        return records.toByteArray();
    }

    /** Returns the size of the frame's record. */
    int add(byte[] frame, boolean coverPrefix, int callerBits) {
        byte[] record = new byte[HeaderEncoder.MAX_RECORD_BYTES];
        int size = encoder.encode(frame, frame.length, coverPrefix, callerBits, record, 0);
        records.write(record, 0, size);
        frames.add(frame);
        facts.add(List.of(records.size(), encoder.coveredBytes(), encoder.payloadEnd(), callerBits));
        return size;
    }

    /** Returns false if the decoder refuses a record. Fails if it accepts one and gives a wrong frame. */
    boolean decodeWith(HeaderDecoder decoder) {
        byte[] in = records();
        RecordedHeader header = new RecordedHeader();
        decoder.begin(number);
        int at = 0;
        for (int i = 0; i < frames.size(); i++) {
            at = decoder.decode(in, at, in.length, header);
            if (at == HeaderDecoder.MALFORMED) {
                return false;
            }
            int covered = header.coveredBytes();
            assertEquals(facts.get(i), List.of(at, covered, header.payloadEnd(), header.callerBits()));
            byte[] rebuilt = new byte[header.frameLength()];
            Arrays.fill(rebuilt, (byte) 0xA5);
            System.arraycopy(frames.get(i), covered, rebuilt, covered, header.payloadEnd() - covered);
            header.finish(rebuilt);
            assertArrayEquals(frames.get(i), rebuilt, "bundle " + number + ", frame " + i);
        }
        return true;
    }
}
