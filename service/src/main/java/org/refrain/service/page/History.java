package org.refrain.service.page;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Direction;
import org.refrain.appliance.status.Loss;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Traffic;

/** The last five minutes of one link, for the graphs. */
final class History {
    static final int POINTS = 100;
    static final Duration STEP = Duration.ofSeconds(3);

    enum Series {
        LAN_OUT,
        WAN_OUT,
        LAN_IN,
        WAN_IN,
        ROUND_TRIP,
        LOSS_BEFORE,
        LOSS_AFTER
    }

    private final CircularFifoQueue<double[]> points = new CircularFifoQueue<>(POINTS);
    private @Nullable PeerStatus previous;
    private long previousNs;

    /** Call it once a step. */
    void add(PeerStatus peer, long nowNs) {
        if (previous != null) {
            double seconds = (nowNs - previousNs) / 1e9;
            double[] point = new double[Series.values().length];
            Arrays.setAll(point, series -> value(Series.values()[series], peer, seconds));
            points.add(point);
        }
        previous = peer;
        previousNs = nowNs;
    }

    /** Oldest first, with NaN where nothing is known. */
    List<Double> of(Series series) {
        return points.stream().map(point -> point[series.ordinal()]).toList();
    }

    private double value(Series series, PeerStatus peer, double seconds) {
        return switch (series) {
            case LAN_OUT -> bits(peer, Direction.OUTBOUND, Traffic::lan) / seconds;
            case WAN_OUT -> bits(peer, Direction.OUTBOUND, Traffic::wan) / seconds;
            case LAN_IN -> bits(peer, Direction.INBOUND, Traffic::lan) / seconds;
            case WAN_IN -> bits(peer, Direction.INBOUND, Traffic::wan) / seconds;
            case ROUND_TRIP -> peer.roundTripMillis() > 0 ? peer.roundTripMillis() : Double.NaN;
            case LOSS_BEFORE -> peer.loss().map(Loss::beforePercent).orElse(Double.NaN);
            case LOSS_AFTER -> peer.loss().map(Loss::afterPercent).orElse(Double.NaN);
        };
    }

    /** Totals go back when a spoke starts afresh or leaves the fleet. */
    private double bits(PeerStatus peer, Direction direction, ToLongFunction<Traffic> side) {
        long bytes = side.applyAsLong(peer.traffic(direction))
                - side.applyAsLong(Objects.requireNonNull(previous).traffic(direction));
        return bytes < 0 ? Double.NaN : 8.0 * bytes;
    }
}
