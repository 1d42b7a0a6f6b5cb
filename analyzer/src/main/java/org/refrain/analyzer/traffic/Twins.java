package org.refrain.analyzer.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.apache.commons.collections4.map.LRUMap;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** Leaves out the copies that a mirror port or {@code tcpdump -i any} makes of a packet that crossed the link once. */
final class Twins {
    /** A copy follows within a few packets, or on a busy port within a few milliseconds. */
    private static final int FEW_PACKETS = 8;

    private static final long FEW_PACKETS_NS = 1_000_000_000;
    private static final int BUSY_PACKETS = 128;
    private static final long BUSY_NS = 5_000_000;
    /** More of one packet than this come from a sender that repeats itself. */
    private static final int MOST_SIGHTINGS = 4;
    /** Fewer twins than these are the network's own, and do cross the link. */
    private static final int LEAST_TWINS = 3;

    private static final double LEAST_SHARE_OF_BYTES = 0.05;

    private static final class Original {
        int sightings;
        long lastNumber;
        long lastNs;
    }

    private final Map<Long, Original> recent = new LRUMap<>(BUSY_PACKETS);
    private final CRC32C checksum = new CRC32C();
    private long number;
    private long leftOut;

    long leftOut() {
        return leftOut;
    }

    /** Takes the capture's batches in order. */
    List<Crossing> without(List<Crossing> batch) {
        Original[] originals = new Original[batch.size()];
        boolean[] again = new boolean[batch.size()];
        for (int i = 0; i < originals.length; i++) {
            originals[i] = sight(batch.get(i));
            again[i] = originals[i].sightings > 1;
        }
        List<Crossing> kept = new ArrayList<>(batch.size());
        long allBytes = 0;
        long twinBytes = 0;
        for (int i = 0; i < originals.length; i++) {
            Crossing crossing = batch.get(i);
            allBytes += crossing.length();
            if (again[i] && originals[i].sightings <= MOST_SIGHTINGS) {
                twinBytes += crossing.length();
            } else {
                kept.add(crossing);
            }
        }
        int twins = batch.size() - kept.size();
        if (leftOut == 0 && (twins < LEAST_TWINS || twinBytes < LEAST_SHARE_OF_BYTES * allBytes)) {
            return batch;
        }
        leftOut += twins;
        return kept;
    }

    private Original sight(Crossing crossing) {
        number++;
        Long identity = identity(crossing.frame());
        Original original = recent.get(identity);
        if (original == null || !isNear(number - original.lastNumber, crossing.elapsedNs() - original.lastNs)) {
            original = new Original();
            recent.put(identity, original);
        }
        original.sightings++;
        original.lastNumber = number;
        original.lastNs = crossing.elapsedNs();
        return original;
    }

    private static boolean isNear(long packets, long ns) {
        return (packets <= FEW_PACKETS && ns <= FEW_PACKETS_NS) || (packets <= BUSY_PACKETS && ns <= BUSY_NS);
    }

    /** Covers what no switch or router changes: not MAC addresses, tags, padding, class, hop count or IP checksum. */
    private long identity(Frame frame) {
        byte[] bytes = frame.bytes();
        int typeAt = Math.max(Ethernet.typeOffset(frame), Ethernet.ADDRESSES_BYTES);
        int type = Bytes.u16(bytes, typeAt);
        int ip = typeAt + 2;
        int start = typeAt;
        checksum.reset();
        if (type == Ethernet.IPV4) {
            checksum.update(bytes, ip + 2, 6);
            start = ip + 12;
        } else if (type == Ethernet.IPV6) {
            checksum.update(bytes, ip + 4, 3);
            start = ip + 8;
        } else {
            checksum.update(bytes, 0, Ethernet.ADDRESSES_BYTES);
        }
        int end = frame.length();
        while (end > start && bytes[end - 1] == 0) {
            end--;
        }
        checksum.update(bytes, start, end - start);
        return (long) (end - start) << 32 | checksum.getValue();
    }
}
