package org.refrain.appliance.status;

import java.util.Comparator;
import java.util.List;
import org.refrain.common.Internal;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** A hub's spokes, taken together. */
@Internal
public final class Fleet {
    private Fleet() {}

    public static List<PeerStatus> worstFirst(List<PeerStatus> spokes) {
        record Judged(PeerStatus spoke, Health.Level level, Loss loss) {}
        return spokes.stream()
                .map(spoke ->
                        new Judged(spoke, Health.of(spoke).level(), spoke.loss().orElse(Loss.NONE)))
                .sorted(Comparator.comparing(Judged::level)
                        .thenComparingDouble(each -> -each.loss.afterPercent())
                        .thenComparingDouble(each -> -each.loss.beforePercent())
                        .thenComparing(each -> each.spoke.name()))
                .map(Judged::spoke)
                .toList();
    }

    /** Up if any spoke is. Amounts are added; of the other gauges, the highest stands. */
    static DirectionStatus total(List<PeerStatus> spokes, Direction direction) {
        Counters total = new Counters();
        int up = 0;
        for (PeerStatus spoke : spokes) {
            DirectionStatus one = spoke.of(direction);
            up += one.state() == PeerState.UP ? 1 : 0;
            for (Counter counter : Counter.values()) {
                long value = one.counters().get(counter);
                total.set(
                        counter, isAmount(counter) ? total.get(counter) + value : Math.max(total.get(counter), value));
            }
        }
        return new DirectionStatus(
                up > 0 ? PeerState.UP : PeerState.SEARCHING, up + " of " + spokes.size() + " spokes", total);
    }

    private static boolean isAmount(Counter counter) {
        return switch (counter) {
            case DICTIONARY_CAPACITY_BYTES,
                    DICTIONARY_USED_BYTES,
                    DICTIONARY_ENTRIES,
                    QUEUED_FRAMES,
                    RATE_BITS_PER_SECOND -> true;
            default -> counter.kind() != Counter.Kind.GAUGE;
        };
    }
}
