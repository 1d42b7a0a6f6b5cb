package org.refrain.appliance.hub;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.BackgroundThread;
import org.refrain.appliance.LoadMeter;
import org.refrain.appliance.linux.Epoll;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.TapPort;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.common.link.Moment;

/** One thread, and the spokes that it alone serves. Other threads hand it tasks, so a spoke needs no locks. */
final class Worker implements Executor, AutoCloseable {
    private static final long SATURATION_NS = 100 * Moment.MILLISECOND;

    final UdpSender sender;
    final TapPort.Buffers buffers = new TapPort.Buffers();
    final Executor background = BackgroundThread.start();

    private final Poller poller = new Poller(1);
    private final Epoll devices = new Epoll();
    private final Scheduler scheduler = new Scheduler(System::nanoTime);
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    /** A spoke's place here is what {@link #devices} knows it by. */
    private final List<@Nullable Spoke> spokes = new ArrayList<>();

    private final IntConsumer onReadable = this::onFramesWaiting;
    private final Moment saturated = new Moment();
    private volatile boolean stopping;

    Worker(UdpSocket socket) throws IOException {
        sender = new UdpSender(socket);
        poller.watch(0, devices.descriptor());
    }

    /** Serves until {@link #stop}. */
    void run() {
        LoadMeter load = new LoadMeter(System.nanoTime());
        while (!stopping) {
            long asleepNs = System.nanoTime();
            poller.await(scheduler.idleNs());
            long nowNs = System.nanoTime();
            if (load.isSaturatedAfter(asleepNs, nowNs)) {
                saturated.mark(nowNs);
            }
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                task.run();
            }
            if (poller.isReady(0)) {
                devices.takeReadable(onReadable);
            }
            scheduler.runRound();
            sender.flush();
        }
    }

    boolean isSaturated(long nowNs) {
        return saturated.isWithin(SATURATION_NS, nowNs);
    }

    Scheduler.Job schedule(Scheduler.Work work) {
        return scheduler.add(work);
    }

    void add(Spoke spoke) {
        int free = spokes.indexOf(null);
        if (free < 0) {
            spokes.add(spoke);
        } else {
            spokes.set(free, spoke);
        }
    }

    /** The descriptor is forgotten when it is closed. */
    void watch(Spoke spoke, int descriptor) {
        devices.watch(descriptor, spokes.indexOf(spoke));
    }

    void remove(Spoke spoke, int descriptor) {
        devices.forget(descriptor);
        spokes.set(spokes.indexOf(spoke), null);
    }

    /** For other threads. */
    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        poller.wake();
    }

    /** For other threads: asks each spoke, between two rounds. */
    <T> CompletableFuture<List<T>> askEach(Function<Spoke, T> question) {
        return CompletableFuture.supplyAsync(
                () -> spokes.stream().filter(Objects::nonNull).map(question).toList(), this);
    }

    /** For other threads. */
    void stop() {
        stopping = true;
        poller.wake();
    }

    /** For when {@link #run} has returned. */
    @Override
    public void close() {
        try (poller;
                devices;
                buffers) {
            sender.close();
        }
    }

    private void onFramesWaiting(int place) {
        Objects.requireNonNull(spokes.get(place)).onFramesWaiting();
    }
}
