package org.refrain.appliance.hub;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.refrain.appliance.check.Finding;
import org.refrain.appliance.check.HubChecks;
import org.refrain.appliance.linux.NetworkWatch;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.Service;
import org.refrain.appliance.service.StopSignal;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.warmup.WarmUp;
import org.refrain.common.Failure;
import org.refrain.service.reload.Reloader;

/** The life of a hub: check, start its threads, watch them until told to stop, and say goodbye to every spoke. */
public final class HubDaemon {
    private static final long ROSTER_PERIOD_MILLIS = 1000;
    private static final long WATCHDOG_PERIOD_MILLIS = 500;

    private final HubSettings settings;
    private final Reloader<HubSettings> reloader;
    private final Journal journal;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final List<CompletableFuture<Void>> threads = new ArrayList<>();

    public HubDaemon(HubSettings settings, Reloader<HubSettings> reloader, Journal journal) {
        this.settings = settings;
        this.reloader = reloader;
        this.journal = journal;
    }

    /** Whatever kills one of its threads is thrown here, and so ends the process. */
    public void run() {
        Finding.requireNoProblem(HubChecks.preflight(settings));
        try (StopSignal signal = new StopSignal()) {
            signal.whenReceived(stopping::countDown);
            try {
                serve();
            } catch (Failure failure) {
                signal.exitIfReceived(failure);
                throw failure;
            }
        }
    }

    static Thread thread(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }

    @SuppressWarnings("try") // The lock, the warm-up and the watch work by themselves for as long as they are open.
    private void serve() {
        try (DictionaryStore lock = new DictionaryStore(settings.stateDirectory(), 0, journal::warn);
                WarmUp warmUp = WarmUp.start(settings.node())) {
            Hub hub = new Hub(settings, journal);
            try (Service service = Service.open(settings.service(), hub, journal);
                    NetworkWatch watch = new NetworkWatch(hub.roster::onNetworkChange)) {
                reloader.onChange(
                        "wan-rate", changed -> hub.setWanRate(changed.node().bitsPerSecond()));
                reloader.serve(service);
                forward(hub, service);
            }
            // After a failure its threads may still be using it, and the process is about to end.
            hub.close();
            journal.info("stopped");
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()), "check this process's limits");
        }
    }

    private void forward(Hub hub, Service service) {
        hub.workers.forEach(worker -> threads.add(start("worker", worker::run)));
        threads.add(start("listener", hub.listener::run));
        hub.roster.update(this::isStopping);
        CompletableFuture<Void> roster = start("roster", () -> {
            while (!awaitStop(ROSTER_PERIOD_MILLIS)) {
                hub.roster.update(this::isStopping);
            }
        });
        threads.add(roster);
        journal.info("hub '" + settings.service().name() + "' is listening at " + settings.listen());
        service.ready();
        while (!awaitStop(WATCHDOG_PERIOD_MILLIS)) {
            threads.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
            feedWatchdog(hub, service);
        }
        roster.join();
        Status last = hub.status();
        hub.roster.dismissAll();
        service.recordLast(last);
        hub.listener.stop();
        hub.workers.forEach(Worker::stop);
        threads.forEach(CompletableFuture::join);
    }

    private void feedWatchdog(Hub hub, Service service) {
        try {
            hub.requireWorkers();
            service.feedWatchdog();
        } catch (Failure stuck) {
            journal.warn(String.valueOf(stuck.getMessage()));
        }
    }

    private CompletableFuture<Void> start(String name, Runnable work) {
        return CompletableFuture.runAsync(work, task -> thread(name, task).start());
    }

    private boolean isStopping() {
        return stopping.getCount() == 0;
    }

    private boolean awaitStop(long millis) {
        try {
            return stopping.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
