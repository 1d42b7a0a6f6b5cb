package org.refrain.appliance.service;

import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.concurrent.Future;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.StatusJson;
import org.refrain.appliance.status.StatusMetrics;
import org.refrain.appliance.status.StatusText;

/** Reports on a daemon that forwards frames. */
final class BoxReporter implements Reporter {
    private final Supervised daemon;
    private final ChangeLog changes;

    BoxReporter(Supervised daemon, Journal journal) {
        this.daemon = daemon;
        changes = new ChangeLog(journal);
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
        Status status = daemon.status();
        changes.add(status);
        return StatusText.summary(status);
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
