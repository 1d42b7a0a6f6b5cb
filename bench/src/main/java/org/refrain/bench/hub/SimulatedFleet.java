package org.refrain.bench.hub;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongFunction;
import org.refrain.appliance.linux.Epoll;
import org.refrain.appliance.linux.Poller;
import org.refrain.bench.Markdown;
import org.refrain.common.frame.Bytes;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.SharedKey;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Fleet;
import org.refrain.lab.Lab;

/** What a real hub takes as more and more of its spokes connect. They all run on one thread of this process. */
final class SimulatedFleet {
    private final Fleet fleet;
    private final int keys;
    private final Duration span;
    private final List<SimulatedSpoke> spokes = new CopyOnWriteArrayList<>();
    private volatile boolean talking;
    private volatile boolean stopping;

    SimulatedFleet(Lab lab, int keys, Duration span) {
        fleet = new Fleet(lab);
        this.keys = keys;
        this.span = span;
    }

    void measure() {
        // The bridge would otherwise hand the made-up IP packets to the firewall, and chatter on every port.
        fleet.hub().run("sysctl -qew net.bridge.bridge-nf-call-iptables=0 net.ipv6.conf.default.disable_ipv6=1");
        String dictionary = (SimulatedSpoke.DICTIONARY_BYTES >> 20) + "M";
        Daemon hub = Daemon.start(
                fleet.hub(),
                Fleet.withJavaOptions("-XX:MaxRAMPercentage=75", fleet.hubCommand("--dictionary", dictionary)));
        Markdown.header(
                "Keys",
                "Connected",
                "MiB resident",
                "% of a core, idle",
                "% of a core, busy",
                "Mbit/s, each way",
                "% arrived");
        hub.status();
        row(hub, 0);
        for (int i = 0; i < keys; i++) {
            fleet.admit("s" + i, i);
        }
        Await.until(() -> hub.status().getAsJsonArray("peers").size() == keys, () -> "all keys in " + hub.program());
        row(hub, keys);
        try (Epoll sockets = new Epoll();
                Poller poller = new Poller(1)) {
            poller.watch(0, sockets.descriptor());
            CompletableFuture<Void> running =
                    CompletableFuture.runAsync(() -> run(sockets, poller), work -> new Thread(work, "spokes").start());
            try {
                for (int part : new int[] {4, 2, 1}) {
                    connect(hub, keys / part & -2, sockets);
                    row(hub, keys);
                }
            } finally {
                stopping = true;
                running.join();
                spokes.forEach(SimulatedSpoke::close);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void connect(Daemon hub, int count, Epoll sockets) {
        while (spokes.size() < count) {
            int number = spokes.size();
            byte[] secret = new byte[SharedKey.BYTES];
            Bytes.put32(secret, SharedKey.BYTES - Integer.BYTES, number);
            SimulatedSpoke spoke = fleet.hub().enter(() -> new SimulatedSpoke(number, new SharedKey(secret)));
            spokes.add(spoke);
            sockets.watch(spoke.descriptor(), number);
        }
        Await.until(
                () -> {
                    Await.sleep(Duration.ofSeconds(1));
                    return Fleet.spokesUp(hub) == count;
                },
                () -> count + " spokes in " + hub.program());
    }

    private void row(Daemon hub, int admitted) {
        talking = true;
        Await.sleep(span.multipliedBy(2));
        long arrivedBefore = total(spoke -> spoke.arrived.get());
        long sentBefore = total(spoke -> spoke.sent.get());
        double busy = corePercent(hub);
        double sent = (double) (total(spoke -> spoke.sent.get()) - sentBefore);
        double arrived = (double) (total(spoke -> spoke.arrived.get()) - arrivedBefore);
        talking = false;
        Await.sleep(span.dividedBy(2));
        double idle = corePercent(hub);
        Markdown.row(
                "%d | %d | %d | %.1f | %.1f | %.1f | %.1f",
                admitted,
                spokes.size(),
                hub.program().peakResidentBytes() >> 20,
                idle,
                busy,
                arrived * SimulatedSpoke.FRAME_BYTES * 8e3 / (double) span.toNanos(),
                100 * arrived / Math.max(1, sent));
    }

    private double corePercent(Daemon hub) {
        Duration before = hub.program().cpuTime();
        Await.sleep(span);
        return 100.0 * (double) hub.program().cpuTime().minus(before).toNanos() / (double) span.toNanos();
    }

    private long total(ToLongFunction<SimulatedSpoke> count) {
        return spokes.stream().mapToLong(count).sum();
    }

    private void run(Epoll sockets, Poller poller) {
        while (!stopping) {
            sockets.takeReadable(number -> spokes.get(number).receive());
            long dueNs = System.nanoTime() + 100 * Moment.MILLISECOND;
            for (SimulatedSpoke spoke : spokes) {
                dueNs = Math.min(dueNs, spoke.tick(talking, System.nanoTime()));
            }
            poller.await(dueNs - System.nanoTime());
        }
    }
}
