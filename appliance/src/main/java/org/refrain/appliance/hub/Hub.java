package org.refrain.appliance.hub;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.refrain.appliance.linux.TransmitDrops;
import org.refrain.appliance.service.Journal;
import org.refrain.appliance.service.Supervised;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.tunnel.TunnelPort;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.link.secure.Keyring;

/** The parts of a hub, put together, and its face to the service. {@link HubDaemon} gives them their threads. */
final class Hub implements Supervised, AutoCloseable {
    private static final long PATIENCE_SECONDS = 3;

    final List<Worker> workers = new ArrayList<>();
    final Listener listener;
    final Roster roster;

    private final long startNs = System.nanoTime();
    private final Commons commons;
    private final UdpSocket socket;

    /** Claims the UDP port. No interface is touched yet. */
    Hub(HubSettings settings, Journal journal) throws IOException {
        socket = TunnelPort.listenAt(settings.listen());
        commons = new Commons(
                settings,
                new Budget(settings),
                new AtomicLong(settings.node().bitsPerSecond()),
                Executors.newSingleThreadExecutor(work -> HubDaemon.thread("builder", work)),
                new SecureRandom(),
                journal);
        for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
            workers.add(new Worker(socket));
        }
        Keyring<Spoke> keyring = new Keyring<>(commons.random());
        listener = new Listener(socket, keyring);
        roster = new Roster(commons, workers, keyring);
    }

    @Override
    public Status status() {
        TransmitDrops drops = new TransmitDrops();
        List<PeerStatus> spokes = askEach(spoke -> spoke.status(drops)).stream()
                .sorted(Comparator.comparing(PeerStatus::name))
                .toList();
        Duration uptime = Duration.ofNanos(System.nanoTime() - startNs);
        return Status.ofHub(commons.settings().service().name(), uptime, shownSettings(), roster.warnings(), spokes);
    }

    @Override
    public void reset() {
        askEach(Spoke::reset);
    }

    void setWanRate(long bitsPerSecond) {
        commons.wanRate().set(bitsPerSecond);
        askEach(Spoke::followRate);
    }

    /** Throws {@link Failure} unless every worker's loop turns. */
    void requireWorkers() {
        workers.forEach(worker -> await(CompletableFuture.supplyAsync(() -> true, worker)));
    }

    private <T> List<T> askEach(Function<Spoke, T> question) {
        List<CompletableFuture<List<T>>> answers =
                workers.stream().map(worker -> worker.askEach(question)).toList();
        return answers.stream().flatMap(answer -> await(answer).stream()).toList();
    }

    private static <T> T await(CompletableFuture<T> answer) {
        try {
            return answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (TimeoutException e) {
            answer.cancel(false);
        }
        throw new Failure("a forwarding loop does not answer", "restart the daemon if this lasts");
    }

    private Map<String, String> shownSettings() {
        HubSettings settings = commons.settings();
        Map<String, String> shown = new LinkedHashMap<>();
        shown.put("listen", settings.listen().toString());
        shown.put("keys", settings.keys().toString());
        if (settings.bridge() != null) {
            shown.put("bridge", settings.bridge());
        }
        shown.put("scheme", Units.label(settings.node().encoding().scheme()));
        if (commons.wanRate().get() > 0) {
            shown.put("wan-rate", Units.formatBitRate(commons.wanRate().doubleValue()));
        }
        shown.put("seats", commons.budget().taken() + " of " + commons.budget().seats());
        listener.addSettings(shown);
        return shown;
    }

    /** For when its threads have ended, or were never started. Stored dictionaries need no orderly close. */
    @Override
    public void close() {
        try (socket;
                listener) {
            workers.forEach(Worker::close);
        }
    }
}
