package org.refrain.decompressor;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;
import org.refrain.common.bundle.Agreement;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.DeflateCodec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.LzwCodec;
import org.refrain.common.codec.SyncHistory;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.settings.Compression;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Blacklist;

/** The dictionary's part in protocol 2: what bundles refer to, and where their payloads go. */
@Internal
public final class PayloadStore implements AutoCloseable {
    private final Dictionary dictionary;
    private final ModelStore models;
    private final DecompressorSession session;
    private final Counters counters;
    private final SyncHistory history = new SyncHistory();
    private final Lazy<ZstdCodec> syncCodec = new Lazy<>(() -> new ZstdCodec(0));
    private final Lazy<Codec> deflate = new Lazy<>(() -> new DeflateCodec(0));
    private final Lazy<Codec> lzw = new Lazy<>(LzwCodec::new);

    PayloadStore(Dictionary dictionary, ModelStore models, DecompressorSession session, Counters counters) {
        this.dictionary = dictionary;
        this.models = models;
        this.session = session;
        this.counters = counters;
    }

    public Dictionary dictionary() {
        return dictionary;
    }

    /** Null for {@link Compression#NONE}. */
    public @Nullable Codec codec(Compression compression, int modelSlot) {
        return switch (compression) {
            case NONE -> null;
            case ZSTD -> models.codec(modelSlot);
            case DEFLATE -> deflate.get();
            case LZW -> lzw.get();
        };
    }

    /** Zstd with these stored payloads as its history, or null if they cannot be one. */
    public @Nullable Codec syncCodec(int modelSlot, long[] entries, int count) {
        byte[] built = history.build(models.bytes(modelSlot), dictionary, entries, count);
        return built.length > 0 && syncCodec.get().decompressWith(built) ? syncCodec.get() : null;
    }

    /** Returns the payload's name. */
    public int store(byte[] bytes, int start, int length, long nowNs) {
        Intake intake = Objects.requireNonNull(session.intake());
        Agreement agreement = session.agreement();
        intake.select(bytes, start, length, agreement != null && agreement.hasQuickNames());
        if (intake.lookUp() == Intake.Sighting.COLLISION) {
            counters.increment(Counter.COLLISIONS);
            session.send(new Blacklist(intake.fingerprint().name()), nowNs);
        }
        return dictionary.name(intake.append());
    }

    /** Whether the payload of this name is stored, and still has its fingerprint. */
    public boolean isIntact(int name) {
        long entry = dictionary.find(name);
        return entry != Dictionary.NONE
                && Objects.requireNonNull(session.intake()).isIntact(entry);
    }

    /** Asks the compressor for these payloads. */
    public void reject(List<Integer> names, long nowNs) {
        session.reject(names, nowNs);
    }

    public long roundTripNs() {
        return session.roundTripNs();
    }

    @Override
    public void close() {
        syncCodec.close();
        deflate.close();
        lzw.close();
    }
}
