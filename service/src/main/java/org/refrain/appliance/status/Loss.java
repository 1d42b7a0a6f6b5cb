package org.refrain.appliance.status;

import java.util.Locale;
import java.util.Optional;
import org.refrain.common.Internal;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** The recent share of packets that the WAN lost, before and after repair. */
@Internal
public record Loss(double beforePercent, double afterPercent) {
    static final Loss NONE = new Loss(0, 0);

    /** Only protocol 2 numbers its packets, so under protocol 1 the loss is unknown, not zero. */
    static Optional<Loss> of(DirectionStatus direction) {
        Counters counters = direction.counters();
        return direction.state() == PeerState.UP && counters.get(Counter.PROTOCOL) >= 2
                ? Optional.of(
                        new Loss(counters.get(Counter.LOSS_PPM) / 1e4, counters.get(Counter.RESIDUAL_LOSS_PPM) / 1e4))
                : Optional.empty();
    }

    Loss worse(Loss other) {
        return new Loss(Math.max(beforePercent, other.beforePercent), Math.max(afterPercent, other.afterPercent));
    }

    public static String format(double percent) {
        return String.format(Locale.ROOT, "%.1f%%", percent);
    }

    public String words() {
        return format(beforePercent) + ", after repair " + format(afterPercent);
    }
}
