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
import org.refrain.common.settings.Units;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;

/** A status as Prometheus metrics. */
public final class StatusMetrics {
    private static final String PREFIX = "refrain_";

    private final Status status;
    private final Labels link;

    private StatusMetrics(Status status) {
        this.status = status;
        link = Labels.of("link", status.name());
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
        for (Counter counter : Counter.values()) {
            switch (counter.kind()) {
                case TOTAL -> metrics.add(total(counter));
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
        for (Direction direction : Direction.values()) {
            for (PeerState state : PeerState.values()) {
                Labels labels = labels(direction).add("state", Units.label(state));
                metric.dataPoint(gaugePoint(labels, status.of(direction).state() == state ? 1 : 0));
            }
        }
        return metric.build();
    }

    private MetricSnapshot drops() {
        CounterSnapshot.Builder metric =
                CounterSnapshot.builder().name(PREFIX + "drops").help("Frames dropped");
        for (Direction direction : Direction.values()) {
            for (Counter counter : Counter.values()) {
                if (counter.kind() == Counter.Kind.DROP) {
                    Labels labels =
                            labels(direction).add("cause", Units.label(counter).replace("drop_", ""));
                    metric.dataPoint(counterPoint(labels, value(direction, counter)));
                }
            }
        }
        return metric.build();
    }

    private MetricSnapshot total(Counter counter) {
        CounterSnapshot.Builder metric =
                CounterSnapshot.builder().name(PREFIX + Units.label(counter)).help(counter.description());
        for (Direction direction : Direction.values()) {
            metric.dataPoint(counterPoint(labels(direction), value(direction, counter)));
        }
        return metric.build();
    }

    /** Prometheus wants times in seconds. */
    private MetricSnapshot gauge(Counter counter) {
        String name = Units.label(counter);
        double divisor = name.endsWith("_micros") ? 1e6 : 1;
        GaugeSnapshot.Builder metric = gaugeNamed(name.replace("_micros", "_seconds"), counter.description());
        for (Direction direction : Direction.values()) {
            metric.dataPoint(gaugePoint(labels(direction), value(direction, counter) / divisor));
        }
        return metric.build();
    }

    private double value(Direction direction, Counter counter) {
        return (double) status.of(direction).counters().get(counter);
    }

    private Labels labels(Direction direction) {
        return link.add("direction", Units.label(direction));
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
