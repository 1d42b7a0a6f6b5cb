package org.refrain.compressor;

import org.jspecify.annotations.Nullable;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.SyncHistory;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.settings.Compression;
import org.refrain.common.wire.Copies;
import org.refrain.common.wire.EncodedFrame;
import org.refrain.common.wire.EncodedFrameWriter;
import org.refrain.common.wire.WireFrame;
import org.refrain.compressor.search.History;

/**
 * SyncCoding for one frame: compresses the payload with the most similar stored payloads as zstd's history. Similarity
 * is the bytes that the matcher found in each. The flow's latest payloads join them, for the many repeats that are too
 * short to sample.
 */
final class SyncCoder implements AutoCloseable {
    private static final int ZSTD_LEVEL = 7;
    private static final int MAX_SIMILAR = 12;
    /** A payload that shares fewer bytes than this does not earn the four that name it. */
    private static final int MIN_SHARED_BYTES = 48;

    private final DeliveryRecord deliveries;
    private final Models models;
    private final EncodedFrameWriter writer;
    private final SyncHistory history = new SyncHistory();
    private final Lazy<ZstdCodec> zstd = new Lazy<>(() -> new ZstdCodec(ZSTD_LEVEL));
    private final int[] shared = new int[Copies.MAX_COUNT];
    private final int[] names = new int[EncodedFrame.MAX_REFERENCES];
    private final long[] entries = new long[EncodedFrame.MAX_REFERENCES];
    private final byte[] packed = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private int count;
    private int historyBytes;

    SyncCoder(DeliveryRecord deliveries, Models models, EncodedFrameWriter writer) {
        this.deliveries = deliveries;
        this.models = models;
        this.writer = writer;
    }

    @Nullable
    Frame encode(Frame frame, Intake intake, FlowHints hints, Copies copies) {
        count = 0;
        historyBytes = 0;
        chooseSimilar(copies);
        for (int age = 0; age < hints.recentCount(); age++) {
            refer(hints.recent(age));
        }
        Layout layout = intake.layout();
        zstd.get().compressWith(history.build(models.current().bytes(), deliveries.dictionary(), entries, count));
        int length = zstd.get().compress(frame.bytes(), layout.payloadStart(), layout.payloadLength(), packed);
        if (length == Codec.FAILED) {
            return null;
        }
        writer.begin(WireFrame.Type.SYNC, frame, layout);
        writer.putReferences(names, count, intake.fingerprint().name());
        return writer.finishData(Compression.ZSTD, models.currentSlot(), packed, length);
    }

    int referenceCount() {
        return count;
    }

    @Override
    public void close() {
        zstd.close();
    }

    private void chooseSimilar(Copies copies) {
        // Each payload's shared bytes are summed at its first run.
        for (int i = 0; i < copies.count(); i++) {
            shared[i] = 0;
            int first = 0;
            while (copies.name(first) != copies.name(i)) {
                first++;
            }
            shared[first] += copies.length(i);
        }
        for (int chosen = 0; chosen < Math.min(MAX_SIMILAR, copies.count()); chosen++) {
            int best = 0;
            for (int i = 1; i < copies.count(); i++) {
                best = shared[i] > shared[best] ? i : best;
            }
            if (shared[best] < MIN_SHARED_BYTES) {
                return;
            }
            shared[best] = 0;
            refer(copies.name(best));
        }
    }

    /** Puts a payload before those already chosen: the most useful stay last, where offsets are cheapest. */
    private void refer(int name) {
        for (int i = 0; i < count; i++) {
            if (names[i] == name) {
                return;
            }
        }
        long entry = deliveries.find(name);
        if (entry != History.NONE && historyBytes + deliveries.length(entry) <= SyncHistory.MAX_PAYLOADS_BYTES) {
            historyBytes += deliveries.length(entry);
            System.arraycopy(names, 0, names, 1, count);
            System.arraycopy(entries, 0, entries, 1, count++);
            names[0] = name;
            entries[0] = entry;
        }
    }
}
