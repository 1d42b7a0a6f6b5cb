package org.refrain.analyzer.tally;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.traffic.Crossing;

/** The busiest of any number of keys. When there are too many, the quieter half is folded into one remainder. */
final class Ranking<K> {
    static final int MAX_KEYS = 1 << 15;
    private static final int SHOWN = 10;

    private final Map<K, Volume> volumes = new LinkedHashMap<>();
    private final Volume folded = new Volume();

    void add(K key, Crossing crossing, long sentBytes) {
        volumes.computeIfAbsent(key, unseen -> new Volume()).add(crossing, sentBytes);
        if (volumes.size() == MAX_KEYS) {
            keepBusiest(MAX_KEYS / 2);
        }
    }

    /** The busiest few, and then all the others as one. Call it last. */
    List<Breakdown.Share> top() {
        List<Breakdown.Share> shares = new ArrayList<>();
        for (Map.Entry<K, Volume> entry : keepBusiest(SHOWN)) {
            shares.add(entry.getValue().named(entry.getKey().toString()));
        }
        if (folded.plainBytes() > 0) {
            shares.add(folded.named("other"));
        }
        return shares;
    }

    private List<Map.Entry<K, Volume>> keepBusiest(int count) {
        List<Map.Entry<K, Volume>> ranked = new ArrayList<>();
        volumes.forEach((key, volume) -> ranked.add(Map.entry(key, volume)));
        ranked.sort(Comparator.comparingLong(entry -> -entry.getValue().plainBytes()));
        int kept = Math.min(count, ranked.size());
        for (Map.Entry<K, Volume> quiet : ranked.subList(kept, ranked.size())) {
            folded.add(quiet.getValue());
            volumes.remove(quiet.getKey());
        }
        return ranked.subList(0, kept);
    }
}
