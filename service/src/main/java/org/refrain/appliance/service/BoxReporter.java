package org.refrain.appliance.service;

import com.sun.net.httpserver.HttpHandler;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Optional;
import java.util.concurrent.Future;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusJson;
import org.refrain.appliance.status.StatusMetrics;
import org.refrain.appliance.status.StatusText;
import org.refrain.common.Failure;
import org.refrain.service.page.PageHandler;
import org.refrain.service.page.StatusPage;
import org.refrain.service.usage.Usage;
import org.refrain.service.usage.UsageJson;
import org.refrain.service.usage.UsageRecord;

/** Reports on a daemon that forwards frames. */
final class BoxReporter implements Reporter {
    private final ServiceSettings settings;
    private final Supervised daemon;
    private final ChangeLog changes;
    private final UsageRecord usage;
    private final StatusPage page = new StatusPage();
    /** Keeps statuses in order on their way to the record. It is not the record's lock, as a status can be slow to come. */
    private final Object inOrder = new Object();

    BoxReporter(ServiceSettings settings, Supervised daemon, Journal journal) {
        this.settings = settings;
        this.daemon = daemon;
        changes = new ChangeLog(journal);
        usage = new UsageRecord(settings.reports().stateDirectory(), journal::warn);
    }

    @Override
    public String json() {
        return StatusJson.write(daemon.status());
    }

    @Override
    public MetricSnapshots metrics() {
        return StatusMetrics.of(daemon.status());
    }

    @Override
    public String review() {
        Status status = recordedStatus();
        changes.add(status);
        page.add(status, System.nanoTime());
        return StatusText.summary(status);
    }

    @Override
    public String usage(UsageRequest request) {
        recordedStatus();
        Usage all = usage.usage(
                request.billingDay() > 0
                        ? request.billingDay()
                        : settings.reports().billingDay());
        if (!request.spoke().isEmpty() && !all.peers().containsKey(request.spoke())) {
            throw new Failure(
                    "it has no record of a spoke named '" + request.spoke() + "'", "leave out --spoke to list them");
        }
        return UsageJson.write(settings.name(), request.spoke().isEmpty() ? all : all.of(request.spoke()));
    }

    @Override
    public Optional<HttpHandler> page() {
        return Optional.of(
                new PageHandler(page, () -> usage.usage(settings.reports().billingDay()), System::nanoTime));
    }

    void recordLast(Status status) {
        usage.addLast(status.peers(), ZonedDateTime.now(ZoneId.systemDefault()), System.nanoTime());
    }

    private Status recordedStatus() {
        synchronized (inOrder) {
            Status status = daemon.status();
            usage.add(status.peers(), ZonedDateTime.now(ZoneId.systemDefault()), System.nanoTime());
            return status;
        }
    }

    @Override
    public void reset() {
        daemon.reset();
    }

    @Override
    public Future<?> overwrite() {
        return daemon.overwrite();
    }
}
