package org.refrain.compressor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;
import org.refrain.common.codec.Codec;
import org.refrain.common.codec.Lazy;
import org.refrain.common.codec.ZstdCodec;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.link.WanChannel;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Repair;

/**
 * Answers rejects, out of a budget that only savings refill. Beyond the first 64 KB, repairs cost at most what was
 * saved. What is not repaired is refused aloud, since its flow waits for the answer.
 */
final class RepairSender implements AutoCloseable {
    private static final int FIRST_BUDGET_BYTES = 64 << 10;
    private static final int MAX_BUDGET_BYTES = 1 << 20;
    /** A reject of a payload that was thought safe weighs as much as this many hits. */
    private static final int SURPRISE_WEIGHT = 4;

    private static final int HOPELESS = 128 * SURPRISE_WEIGHT;

    private static final int REMEMBERED_REPAIRS = 1024;

    private final DeliveryRecord deliveries;
    private final Dictionary dictionary;
    private final Intake intake;
    private final WanChannel wan;
    private final Counters counters;
    private final byte[] payload = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final byte[] packed = new byte[Dictionary.MAX_PAYLOAD_BYTES];
    private final Lazy<ZstdCodec> zstd = new Lazy<>(() -> new ZstdCodec(3));
    /** When each of the latest repairs left. */
    private final Map<Integer, Long> leftNs = new LRUMap<>(REMEMBERED_REPAIRS);
    /** Repairs made since the last tick. Its time is when they left, however long they took to make. */
    private final List<Integer> leaving = new ArrayList<>();

    private int budgetBytes = FIRST_BUDGET_BYTES;
    private int suspicion;

    RepairSender(DeliveryRecord deliveries, Intake intake, WanChannel wan) {
        this.deliveries = deliveries;
        dictionary = deliveries.dictionary();
        this.intake = intake;
        this.wan = wan;
        counters = wan.outboundCounters();
    }

    void onSaved(int bytes, int hits) {
        budgetBytes = Math.min(MAX_BUDGET_BYTES, budgetBytes + bytes);
        suspicion = Math.max(0, suspicion - hits);
    }

    void answer(int name, CompressorSession session, long nowNs) {
        counters.increment(Counter.REJECTS);
        Long lastNs = leftNs.get(name);
        if (lastNs != null && nowNs - lastNs < wan.roundTripNs()) {
            // This reject was sent before the repair could arrive.
            return;
        }
        long entry = dictionary.find(name);
        if (entry != Dictionary.NONE && !dictionary.isWithheld(entry)) {
            suspicion += SURPRISE_WEIGHT;
            dictionary.setWithheld(entry, true);
        }
        // Under a blacklisted name, the frame that waits may mean the other payload.
        if (entry == Dictionary.NONE || deliveries.isBlacklisted(name) || !intake.isIntact(entry)) {
            session.send(Repair.gone(name), nowNs);
        } else if (budgetBytes <= 0) {
            counters.increment(Counter.DROP_RECOVERY_LIMIT);
            session.send(Repair.gone(name), nowNs);
        } else {
            counters.increment(Counter.REPAIRS);
            resend(name, dictionary.read(entry, payload, 0), session, nowNs);
            leftNs.put(name, nowNs);
            leaving.add(name);
        }
    }

    void onTick(long nowNs) {
        while (!leaving.isEmpty()) {
            leftNs.put(leaving.remove(leaving.size() - 1), nowNs);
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

    private void resend(int name, int length, CompressorSession session, long nowNs) {
        int packedLength = zstd.get().compress(payload, 0, length, packed);
        boolean compressed = packedLength != Codec.FAILED;
        byte[] bytes = compressed ? packed : payload;
        int total = compressed ? packedLength : length;
        int room = wan.maxMessageBytes() - Repair.FIELD_BYTES;
        int count = (total + room - 1) / room;
        long before = wan.sentBytes();
        for (int i = 0; i < count; i++) {
            byte[] piece = Arrays.copyOfRange(bytes, i * room, Math.min(total, (i + 1) * room));
            session.send(new Repair(name, compressed, i, count, piece), nowNs);
        }
        budgetBytes -= (int) (wan.sentBytes() - before);
    }
}
