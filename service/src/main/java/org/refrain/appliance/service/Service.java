package org.refrain.appliance.service;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.status.Status;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.Internal;

/** A daemon's face to the machine: its control socket, its metrics, and its reports to the log and to systemd. */
public final class Service implements AutoCloseable {
    private static final long REPORT_PERIOD_MILLIS = 1000;

    private final Reporter daemon;
    private final Journal journal;
    private final ControlServer control;
    private final Notifier notifier;
    private final CountDownLatch closed = new CountDownLatch(1);
    private @Nullable MetricsServer metrics;

    private Service(ServiceSettings settings, Reporter daemon, Journal journal) throws IOException {
        this.daemon = daemon;
        this.journal = journal;
        control = new ControlServer(settings.runDirectory(), settings.name());
        notifier = new Notifier(System.getenv("NOTIFY_SOCKET"));
    }

    /** As the other {@code open}, for a daemon that forwards frames. */
    public static Service open(ServiceSettings settings, Supervised box, Journal journal) {
        return open(settings, new BoxReporter(settings, box, journal), journal);
    }

    /** Claims the name and the metrics port. */
    public static Service open(ServiceSettings settings, Reporter daemon, Journal journal) {
        Service service;
        try {
            service = new Service(settings, daemon, journal);
        } catch (IOException e) {
            throw new Failure(
                    "cannot make the control socket in "
                            + settings.runDirectory().path() + " (" + FileFailure.reason(e) + ")",
                    "give --run-dir a folder that this user may write");
        }
        try {
            if (settings.metrics() != null) {
                service.metrics = new MetricsServer(settings.metrics(), daemon);
            }
            return service;
        } catch (Failure failure) {
            service.close();
            throw failure;
        }
    }

    /** Adds a request of one word to the control socket. Its answer is one line, or a {@link Failure}. */
    @Internal
    public void answer(String request, Supplier<String> answer) {
        control.add(request, answer);
    }

    /** Starts answering and reporting, and tells systemd that the daemon is at work. */
    public void ready() {
        startThread("control", () -> control.serve(daemon, journal));
        startThread("reporter", this::reportUntilClosed);
        notifier.ready();
    }

    /** Call it at least twice a second from the thread that does the work, so that systemd replaces a hung daemon. */
    public void feedWatchdog() {
        notifier.feedWatchdog();
    }

    /** Takes the status of a box that has stopped, so that its last second reaches the usage record. */
    @Internal
    public void recordLast(Status status) {
        if (daemon instanceof BoxReporter box) {
            box.recordLast(status);
        }
    }

    private static void startThread(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    private void reportUntilClosed() {
        try {
            do {
                report();
            } while (!closed.await(REPORT_PERIOD_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void report() {
        try {
            notifier.status(daemon.review());
        } catch (Failure failure) {
            if (closed.getCount() > 0) {
                journal.warn(String.valueOf(failure.getMessage()));
            }
        }
        journal.writeCountsOlderThan(Journal.QUIET_TIME);
    }

    @Override
    public void close() {
        closed.countDown();
        notifier.close();
        if (metrics != null) {
            metrics.close();
        }
        try {
            control.close();
        } catch (IOException e) {
            journal.warn("cannot remove the control socket: " + FileFailure.reason(e));
        }
        journal.writeCountsOlderThan(Duration.ZERO);
    }
}
