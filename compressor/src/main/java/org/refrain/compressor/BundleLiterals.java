package org.refrain.compressor;

import org.refrain.common.Internal;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.SyncHistory;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.wire.Cursor;

/**
 * Compresses a bundle's literals as one block. Under SyncCoding it also tries them with stored payloads as zstd's history:
 * the latest that the bundle's runs came from, and the ones before in its flows.
 */
@Internal
public final class BundleLiterals implements AutoCloseable {
    private static final int SYNC_LEVEL = 7;
    /** A block this short is not worth SyncCoding's time. */
    private static final int SYNC_FROM_BYTES = 24;

    private static final int MAX_RECENT = 4;

    private final boolean sync;
    private final Dictionary dictionary;
    private final LiteralCoder coder;
    private final Models models;
    private final SyncHistory history = new SyncHistory();
    private final Lazy<ZstdCodec> zstd = new Lazy<>(() -> new ZstdCodec(SYNC_LEVEL));
    private final byte[] packed = new byte[Bundles.MAX_LITERAL_BYTES];
    private final byte[] synced = new byte[Bundles.MAX_LITERAL_BYTES];
    private final long[] recentPositions = new long[MAX_RECENT];
    private final long[] entries = new long[MAX_RECENT + Bundles.MAX_HISTORY];
    private int recentCount;
    private int namedCount;
    private int sourceCount;

    BundleLiterals(Encoding encoding, Dictionary dictionary, LiteralCoder coder, Models models) {
        sync = encoding.scheme() == Scheme.SYNC;
        this.dictionary = dictionary;
        this.coder = coder;
        this.models = models;
    }

    public void begin() {
        recentCount = 0;
    }

    /**
     * Writes the literals in their shortest coding, and returns which that is.
     *
     * @param sources the positions of the payloads that the bundle's runs name, in order
     */
    public int write(byte[] literals, int length, int reduction, long[] sources, int count, Cursor out) {
        int packedLength = coder.compress(literals, length, reduction, packed);
        int best = packedLength == Codec.FAILED ? length : packedLength + 1;
        if (sync && reduction == 0 && best >= SYNC_FROM_BYTES) {
            chooseHistory(sources, count);
            zstd.get()
                    .compressWith(
                            history.build(models.current().bytes(), dictionary, entries, namedCount + sourceCount));
            int syncedLength = zstd.get().compress(literals, 0, length, synced);
            if (syncedLength != Codec.FAILED && syncedLength + 2 + Integer.BYTES * namedCount < best) {
                out.putU8(Compression.ZSTD.ordinal() | models.currentSlot() << Bundles.MODEL_SHIFT);
                out.putU8(namedCount << 4 | sourceCount);
                for (int i = 0; i < namedCount; i++) {
                    out.putI32(dictionary.name(entries[i]));
                }
                out.put(synced, 0, syncedLength);
                return Bundles.SYNC;
            }
        }
        if (best >= length) {
            out.put(literals, 0, length);
            return Bundles.RAW;
        }
        out.putU8(coder.compression().ordinal() | coder.modelSlot() << Bundles.MODEL_SHIFT)
                .put(packed, 0, packedLength);
        return Bundles.PACKED;
    }

    @Override
    public void close() {
        zstd.close();
    }

    /** Takes the flow of a payload that will have literals. */
    void consider(FlowHints hints, DeliveryRecord deliveries) {
        for (int age = hints.recentCount() - 1; sync && age >= 0 && recentCount < MAX_RECENT; age--) {
            long entry = deliveries.find(hints.recent(age));
            if (entry != Dictionary.NONE && !contains(recentPositions, 0, recentCount, dictionary.position(entry))) {
                recentPositions[recentCount++] = dictionary.position(entry);
            }
        }
    }

    /** The named payloads come first, and the runs' sources last, where offsets are cheapest. */
    private void chooseHistory(long[] sources, int count) {
        int room = SyncHistory.MAX_PAYLOADS_BYTES;
        for (sourceCount = 0; sourceCount < Math.min(count, Bundles.MAX_HISTORY); sourceCount++) {
            long entry = dictionary.entryAt(sources[count - 1 - sourceCount]);
            if (entry == Dictionary.NONE || dictionary.length(entry) > room) {
                break;
            }
            room -= dictionary.length(entry);
        }
        namedCount = 0;
        for (int i = 0; i < recentCount; i++) {
            long entry = dictionary.entryAt(recentPositions[i]);
            if (entry != Dictionary.NONE
                    && dictionary.length(entry) <= room
                    && !contains(sources, count - sourceCount, count, recentPositions[i])) {
                room -= dictionary.length(entry);
                entries[namedCount++] = entry;
            }
        }
        for (int i = 0; i < sourceCount; i++) {
            entries[namedCount + i] = dictionary.entryAt(sources[count - sourceCount + i]);
        }
    }

    private static boolean contains(long[] values, int from, int to, long value) {
        for (int i = from; i < to; i++) {
            if (values[i] == value) {
                return true;
            }
        }
        return false;
    }
}
