package org.refrain.appliance.status;

import java.util.function.ToDoubleFunction;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;
import org.refrain.common.settings.Units;

/** The rates between successive snapshots, and a small graph of the recent ones, for {@code stats --watch}. */
public final class RateHistory {
    /** Bars from empty to full, for terminals that know Unicode and for those that do not. */
    public static final String BLOCKS = " ▁▂▃▄▅▆▇█";

    public static final String ASCII = " _.-:=+*#";
    private static final int WIDTH = 40;

    private record Rates(double lanBitsPerSecond, double wanBitsPerSecond) {}

    private final Direction direction;
    private final String bars;
    private final CircularFifoQueue<Rates> recent = new CircularFifoQueue<>(WIDTH);
    private @Nullable Traffic previous;
    private long previousNs;

    public RateHistory(Direction direction, String bars) {
        this.direction = direction;
        this.bars = bars;
    }

    public void add(Status status, long nowNs) {
        add(status.total(), nowNs);
    }

    @Internal
    public void add(PeerStatus peer, long nowNs) {
        Traffic traffic = peer.traffic(direction);
        // Counters that went back belong to a daemon that was restarted.
        if (previous != null && traffic.lan() >= previous.lan() && traffic.wan() >= previous.wan()) {
            long lanBytes = traffic.lan() - previous.lan();
            long wanBytes = traffic.wan() - previous.wan();
            double seconds = (nowNs - previousNs) / 1e9;
            recent.add(new Rates(8 * lanBytes / seconds, 8 * wanBytes / seconds));
        }
        previous = traffic;
        previousNs = nowNs;
    }

    /** Two lines on one scale, so that the gap between them is the saving. */
    public String graph() {
        double peak = recent.stream()
                .mapToDouble(rates -> Math.max(rates.lanBitsPerSecond, rates.wanBitsPerSecond))
                .reduce(1, Math::max);
        return line(Units.label(direction), "LAN", Rates::lanBitsPerSecond, peak)
                + line("", "WAN", Rates::wanBitsPerSecond, peak);
    }

    private String line(String label, String side, ToDoubleFunction<Rates> rate, double peak) {
        StringBuilder graph = new StringBuilder();
        double latest = 0;
        for (Rates rates : recent) {
            latest = rate.applyAsDouble(rates);
            graph.append(bars.charAt((int) Math.ceil(latest / peak * (bars.length() - 1))));
        }
        return String.format(
                "%-9s %s %13s |%s%s|\n",
                label, side, Units.formatBitRate(latest), " ".repeat(WIDTH - graph.length()), graph);
    }
}
