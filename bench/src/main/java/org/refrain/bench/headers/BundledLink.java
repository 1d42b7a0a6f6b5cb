package org.refrain.bench.headers;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.refrain.common.header.Records;
import org.refrain.compressor.header.HeaderEncoder;
import org.refrain.decompressor.header.HeaderDecoder;
import org.refrain.decompressor.header.RecordedHeader;

/** One direction of a lossless link that compresses nothing but headers. It decodes and compares every frame. */
final class BundledLink {
    private static final int BUNDLE_BYTES = 1450;
    private static final int BUNDLE_OVERHEAD_BYTES = 20;
    private static final int ACKNOWLEDGEMENT_LAG_FRAMES = 64;

    /** What crossed. Header bytes are those that records cover, and wire bytes count each bundle's overhead. */
    record Totals(long frames, long frameBytes, long headerBytes, long recordBytes, long wireBytes) {
        static final Totals NONE = new Totals(0, 0, 0, 0, 0);

        Totals plus(Totals other) {
            return new Totals(
                    frames + other.frames,
                    frameBytes + other.frameBytes,
                    headerBytes + other.headerBytes,
                    recordBytes + other.recordBytes,
                    wireBytes + other.wireBytes);
        }
    }

    private final HeaderEncoder encoder = new HeaderEncoder();
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();
    private final byte[] record = new byte[HeaderEncoder.MAX_RECORD_BYTES];
    private final int maxFrames;

    /** For each unacknowledged bundle, the count of frames sent by its end. */
    private final Queue<Integer> unacknowledged = new ArrayDeque<>();

    private int bundleFrames;
    private int bundleBytes;

    private BundledLink(int maxFrames) {
        this.maxFrames = maxFrames;
    }

    /** Frames queue, so every bundle is filled. */
    static Totals whenFull(List<byte[]> frames) {
        return new BundledLink(Records.MAX_PER_BUNDLE).carry(frames);
    }

    /** Every frame has a bundle to itself. */
    static Totals whenIdle(List<byte[]> frames) {
        return new BundledLink(1).carry(frames);
    }

    private Totals carry(List<byte[]> frames) {
        Totals totals = Totals.NONE;
        long bundle = -1;
        for (int index = 0; index < frames.size(); index++) {
            byte[] frame = frames.get(index);
            int size = index == 0 ? -1 : addIfItFits(frame);
            int overhead = 0;
            if (size < 0) {
                beginBundle(++bundle, index);
                size = addIfItFits(frame);
                overhead = BUNDLE_OVERHEAD_BYTES;
            }
            verify(frame, size);
            totals = totals.plus(
                    new Totals(1, frame.length, encoder.coveredBytes(), size, overhead + size + payloadBytes()));
        }
        return totals;
    }

    private void beginBundle(long number, int framesSent) {
        if (number > 0) {
            unacknowledged.add(framesSent);
        }
        while (!unacknowledged.isEmpty() && unacknowledged.element() + ACKNOWLEDGEMENT_LAG_FRAMES <= framesSent) {
            encoder.onDelivered(number - unacknowledged.size());
            unacknowledged.remove();
        }
        encoder.begin(number);
        decoder.begin(number);
        bundleFrames = 0;
        bundleBytes = 0;
    }

    /** Returns the size of the frame's record, or -1. Any frame fits an empty bundle. */
    private int addIfItFits(byte[] frame) {
        if (bundleFrames == maxFrames) {
            return -1;
        }
        int size = encoder.encode(frame, frame.length, true, 0, record, 0);
        if (bundleFrames > 0 && bundleBytes + size + payloadBytes() > BUNDLE_BYTES) {
            encoder.undo();
            return -1;
        }
        bundleFrames++;
        bundleBytes += size + payloadBytes();
        return size;
    }

    private int payloadBytes() {
        return encoder.payloadEnd() - encoder.coveredBytes();
    }

    private void verify(byte[] frame, int size) {
        if (decoder.decode(record, 0, size, header) != size) {
            throw new IllegalStateException("a record was refused");
        }
        byte[] rebuilt = new byte[header.frameLength()];
        System.arraycopy(frame, encoder.coveredBytes(), rebuilt, header.coveredBytes(), payloadBytes());
        header.finish(rebuilt);
        if (!Arrays.equals(frame, rebuilt)) {
            throw new IllegalStateException("a frame came out changed");
        }
    }
}
