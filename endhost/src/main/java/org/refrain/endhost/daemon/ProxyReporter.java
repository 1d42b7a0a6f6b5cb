package org.refrain.endhost.daemon;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.refrain.appliance.service.Reporter;
import org.refrain.appliance.status.Status;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.endhost.proxy.ProxyCounter;
import org.refrain.endhost.proxy.ProxyStatus;

/** The proxy's status as JSON and as metrics. Fields that the appliance has too mean the same here. */
final class ProxyReporter implements Reporter {
    private static final int FORMAT = 1;

    private final String name;
    private final String role;
    private final Map<String, String> settings;
    private final Supplier<ProxyStatus> proxy;
    private final long startNs = System.nanoTime();

    ProxyReporter(String name, String role, Map<String, String> settings, Supplier<ProxyStatus> proxy) {
        this.name = name;
        this.role = role;
        this.settings = settings;
        this.proxy = proxy;
    }

    @Override
    public String json() {
        ProxyStatus status = proxy.get();
        JsonObject json = new JsonObject();
        json.addProperty("format", FORMAT);
        json.addProperty("name", name);
        json.addProperty("role", role);
        json.addProperty("version", Status.ownVersion());
        json.addProperty("uptime_seconds", uptimeSeconds());
        JsonObject shown = new JsonObject();
        settings.forEach(shown::addProperty);
        json.add("settings", shown);
        json.addProperty("sent_saved_percent", status.sentSavedPercent());
        json.addProperty("received_saved_percent", status.receivedSavedPercent());
        JsonObject counters = new JsonObject();
        status.counters().forEach((counter, value) -> counters.addProperty(Units.label(counter), value));
        json.add("counters", counters);
        ProxyStatus.Problem problem = status.problem();
        if (problem != null) {
            json.addProperty("last_problem", problem.text());
            json.addProperty(
                    "last_problem_age_seconds",
                    Duration.between(problem.time(), Instant.now()).toSeconds());
        }
        return new GsonBuilder().disableHtmlEscaping().create().toJson(json);
    }

    @Override
    public MetricSnapshots metrics() {
        Labels link = Labels.of("link", name);
        List<MetricSnapshot> metrics = new ArrayList<>();
        Labels identity = link.add("role", role).add("version", Status.ownVersion());
        metrics.add(gauge("refrain_build_info", "Always 1; the labels give the role and the version", identity, 1));
        metrics.add(gauge("refrain_uptime_seconds", "Time since the daemon started", link, uptimeSeconds()));
        proxy.get().counters().forEach((counter, value) -> {
            String metric = "refrain_proxy_" + Units.label(counter);
            metrics.add(
                    counter.isGauge()
                            ? gauge(metric, counter.help(), link, value)
                            : total(metric, counter.help(), link, value));
        });
        return new MetricSnapshots(metrics);
    }

    @Override
    public String review() {
        ProxyStatus status = proxy.get();
        return String.format(
                Locale.ROOT,
                "links %d, connections %d; saved %.1f%% of bytes sent and %.1f%% of bytes received",
                status.get(ProxyCounter.LINKS),
                status.get(ProxyCounter.CONNECTIONS),
                status.sentSavedPercent(),
                status.receivedSavedPercent());
    }

    @Override
    public void reset() {
        throw new Failure("a proxy's caches last as long as its link", "restart either end to empty them");
    }

    private long uptimeSeconds() {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNs);
    }

    private static MetricSnapshot gauge(String metric, String help, Labels labels, long value) {
        GaugeDataPointSnapshot point = new GaugeDataPointSnapshot((double) value, labels, null);
        return GaugeSnapshot.builder().name(metric).help(help).dataPoint(point).build();
    }

    private static MetricSnapshot total(String metric, String help, Labels labels, long value) {
        CounterDataPointSnapshot point = new CounterDataPointSnapshot((double) value, labels, null, 0);
        return CounterSnapshot.builder()
                .name(metric)
                .help(help)
                .dataPoint(point)
                .build();
    }
}
