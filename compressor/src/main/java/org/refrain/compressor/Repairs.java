package org.refrain.compressor;

import java.util.Arrays;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Repair;
import org.refrain.common.wire.Savings;

/**
 * Answers rejects, out of a budget that only savings refill. Beyond the first 64 KB, recovery costs at most half of what
 * was saved, and a repair that is lost or asked for again earns nothing.
 */
final class Repairs implements AutoCloseable {
    private static final int FIRST_BUDGET_BYTES = 64 << 10;
    private static final int MAX_BUDGET_BYTES = 1 << 20;
    /** A reject of a payload that was thought safe weighs as much as this many hits. */
    private static final int SURPRISE_WEIGHT = 4;

    private static final int HOPELESS = 128 * SURPRISE_WEIGHT;

    private final Dictionary dictionary;
    private final Intake intake;
    private final WanChannel wan;
    private final Counters counters;
    private final byte[] payload = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final byte[] packed = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final Lazy<ZstdCodec> zstd = new Lazy<>(() -> new ZstdCodec(3));
    private int budgetBytes = FIRST_BUDGET_BYTES;
    private int suspicion;

    Repairs(Dictionary dictionary, Intake intake, WanChannel wan) {
        this.dictionary = dictionary;
        this.intake = intake;
        this.wan = wan;
        counters = wan.outboundCounters();
    }

    void onSaved(Savings savings) {
        budgetBytes = Math.min(MAX_BUDGET_BYTES, budgetBytes + savings.total() / 2);
        if (savings.isHit() && suspicion > 0) {
            suspicion--;
        }
    }

    void answer(int name, Session session, long nowNs) {
        counters.increment(Counter.REJECTS);
        long entry = dictionary.find(name);
        if (entry != Dictionary.NONE && !dictionary.isWithheld(entry)) {
            suspicion += SURPRISE_WEIGHT;
            dictionary.setWithheld(entry, true);
        }
        if (budgetBytes <= 0) {
            counters.increment(Counter.DROP_RECOVERY_LIMIT);
        } else if (entry == Dictionary.NONE || !intake.isIntact(entry)) {
            send(Repair.gone(name), session, nowNs);
        } else {
            counters.increment(Counter.REPAIRS);
            resend(name, dictionary.read(entry, payload, 0), session, nowNs);
        }
    }

    /** Whether the far end lacks so much of what it should have that starting empty is cheaper than repairing. */
    boolean isHopeless() {
        return suspicion >= HOPELESS;
    }

    void reset() {
        suspicion = 0;
    }

    @Override
    public void close() {
        zstd.close();
    }

    private void resend(int name, int length, Session session, long nowNs) {
        int packedLength = zstd.get().compress(payload, 0, length, packed);
        boolean compressed = packedLength != Codec.FAILED;
        byte[] bytes = compressed ? packed : payload;
        int total = compressed ? packedLength : length;
        int room = wan.maxMessageBytes() - Repair.FIELD_BYTES;
        int count = (total + room - 1) / room;
        for (int i = 0; i < count; i++) {
            byte[] piece = Arrays.copyOfRange(bytes, i * room, Math.min(total, (i + 1) * room));
            send(new Repair(name, compressed, i, count, piece), session, nowNs);
        }
    }

    private void send(Repair repair, Session session, long nowNs) {
        long before = wan.sentBytes();
        session.send(repair, nowNs);
        budgetBytes -= (int) (wan.sentBytes() - before);
    }
}
