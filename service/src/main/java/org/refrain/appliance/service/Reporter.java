package org.refrain.appliance.service;

import com.sun.net.httpserver.HttpHandler;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.Optional;
import java.util.concurrent.Future;
import org.refrain.common.Failure;
import org.refrain.common.Internal;

/** A daemon of any kind, in the forms that a {@link Service} hands out. Calls come from any thread, and may throw {@link Failure}. */
public interface Reporter {
    /** One line, for the control socket. */
    String json();

    MetricSnapshots metrics();

    /** Called each second by one thread: logs what has changed, and returns a line for {@code systemctl status}. */
    String review();

    /** One line of JSON. */
    @Internal
    default String usage(UsageRequest request) {
        throw new Failure("this kind of daemon keeps no usage record", "see 'refrain stats' for its totals");
    }

    /** What to serve at / beside the metrics. */
    @Internal
    default Optional<HttpHandler> page() {
        return Optional.empty();
    }

    /** Forgets the traffic that it has stored. */
    void reset();

    /** As {@link #reset}, and begins to write zeros over what was stored. */
    default Future<?> overwrite() {
        throw new Failure("this kind of daemon cannot overwrite what it has stored", "restart it instead");
    }
}
