package org.refrain.appliance.status;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** A status as Prometheus metrics. A hub gives each spoke's and no total, so that a sum counts nothing twice. */
public final class StatusMetrics {
    private static final String PREFIX = "refrain_";

    /** The end of a gauge's name, and that of its metric: Prometheus wants base units. */
    private record Unit(String ours, String base, double divisor) {}

    private static final List<Unit> UNITS = List.of(
            new Unit("_micros", "_seconds", 1e6),
            new Unit("_ppm", "_ratio", 1e6),
            new Unit("_bits_per_second", "_bytes_per_second", 8),
            new Unit("", "", 1));

    /** One direction of one peer. */
    private record Series(Labels labels, DirectionStatus status, Traffic traffic) {
        long get(Counter counter) {
            return status.counters().get(counter);
        }
    }

    private final Status status;
    private final Labels link;
    private final List<Series> series = new ArrayList<>();

    private StatusMetrics(Status status) {
        this.status = status;
        link = Labels.of("link", status.name());
        for (PeerStatus peer : status.peers()) {
            Labels labels = status.isHub() ? link.add("spoke", peer.name()) : link;
            for (Direction direction : Direction.values()) {
                series.add(new Series(
                        labels.add("direction", Units.label(direction)), peer.of(direction), peer.traffic(direction)));
            }
        }
    }

    public static MetricSnapshots of(Status status) {
        return new StatusMetrics(status).all();
    }

    private MetricSnapshots all() {
        List<MetricSnapshot> metrics = new ArrayList<>();
        Labels identity = link.add("role", status.role()).add("version", status.version());
        metrics.add(single("build_info", "Always 1; the labels give the role and the version", identity, 1));
        metrics.add(single("uptime_seconds", "Time since the daemon started", link, (double)
                status.uptime().toSeconds()));
        metrics.add(
                single("forwarding", "0 while a port is down or the bypass is on", link, status.forwarding() ? 1 : 0));
        metrics.add(peerState());
        metrics.add(drops());
        metrics.add(total("lan_bytes", "Bytes as the hosts see them", each -> each.traffic.lan()));
        metrics.add(total("wan_bytes", "Bytes that they took on the WAN, costs included", each -> each.traffic.wan()));
        metrics.add(total("gain_bytes", "Bytes kept off the WAN, before costs", each -> each.traffic.gains()));
        metrics.add(total("cost_bytes", "Bytes that Refrain sent of its own", each -> each.traffic.costs()));
        for (Counter counter : Counter.values()) {
            switch (counter.kind()) {
                case TOTAL ->
                    metrics.add(total(Units.label(counter), counter.description(), each -> each.get(counter)));
                case GAUGE -> metrics.add(gauge(counter));
                case DROP -> {}
            }
        }
        return new MetricSnapshots(metrics);
    }

    private static MetricSnapshot single(String name, String help, Labels labels, double value) {
        return gaugeNamed(name, help).dataPoint(gaugePoint(labels, value)).build();
    }

    private MetricSnapshot peerState() {
        GaugeSnapshot.Builder metric = gaugeNamed("peer_state", "1 for the state that the direction is in");
        for (Series each : series) {
            for (PeerState state : PeerState.values()) {
                Labels labels = each.labels.add("state", Units.label(state));
                metric.dataPoint(gaugePoint(labels, each.status.state() == state ? 1 : 0));
            }
        }
        return metric.build();
    }

    private MetricSnapshot drops() {
        CounterSnapshot.Builder metric =
                CounterSnapshot.builder().name(PREFIX + "drops").help("Frames dropped");
        for (Series each : series) {
            for (Counter counter : Counter.values()) {
                if (counter.kind() == Counter.Kind.DROP) {
                    Labels labels =
                            each.labels.add("cause", Units.label(counter).replace("drop_", ""));
                    metric.dataPoint(counterPoint(labels, (double) each.get(counter)));
                }
            }
        }
        return metric.build();
    }

    private MetricSnapshot total(String name, String help, ToLongFunction<Series> value) {
        CounterSnapshot.Builder metric =
                CounterSnapshot.builder().name(PREFIX + name).help(help);
        series.forEach(each -> metric.dataPoint(counterPoint(each.labels, (double) value.applyAsLong(each))));
        return metric.build();
    }

    private MetricSnapshot gauge(Counter counter) {
        String label = Units.label(counter);
        Unit unit = UNITS.stream()
                .filter(each -> label.endsWith(each.ours))
                .findFirst()
                .orElseThrow();
        String name = label.substring(0, label.length() - unit.ours.length()) + unit.base;
        GaugeSnapshot.Builder metric = gaugeNamed(name, counter.description().replace(", in millionths", ""));
        series.forEach(each -> metric.dataPoint(gaugePoint(each.labels, each.get(counter) / unit.divisor)));
        return metric.build();
    }

    private static GaugeSnapshot.Builder gaugeNamed(String name, String help) {
        return GaugeSnapshot.builder().name(PREFIX + name).help(help);
    }

    private static GaugeDataPointSnapshot gaugePoint(Labels labels, double value) {
        return GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
    }

    private static CounterDataPointSnapshot counterPoint(Labels labels, double value) {
        return CounterDataPointSnapshot.builder().labels(labels).value(value).build();
    }
}
