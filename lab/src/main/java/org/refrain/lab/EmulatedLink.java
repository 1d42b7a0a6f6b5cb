package org.refrain.lab;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.refrain.sim.link.LinkShape;

/** A WAN of any {@link LinkShape} between a line's two boxes. It runs in user space, so the kernel needs no netem. */
public final class EmulatedLink {
    private final Line sites;
    private final Tap atA;
    private final Tap atB;
    private final Lane forward;
    private final Lane reverse;
    private final CompletableFuture<Void> stopped;
    private volatile @Nullable Competitor competitor;
    private volatile long tickNs = tickNs(LinkShape.IDEAL);
    private volatile boolean stopping;

    /** Gives both boxes their WAN port. The link starts out ideal, and ends with the lab. */
    public EmulatedLink(Line sites) {
        this.sites = sites;
        atA = new Tap(sites.a(), "wan");
        atB = new Tap(sites.b(), "wan");
        forward = new Lane(this::arriveForward, System.nanoTime());
        reverse = new Lane(this::arriveInReverse, System.nanoTime());
        stopped = CompletableFuture.runAsync(this::run, work -> new Thread(work, "link").start());
        sites.a().lab().onClose(this::stop);
    }

    /** From the server towards the client. */
    public Lane forward() {
        return forward;
    }

    public Lane reverse() {
        return reverse;
    }

    public void reshape(LinkShape bothWays, long seed) {
        reshape(bothWays, bothWays, seed);
    }

    /** The shapes' traces, steps and outages start now. */
    public void reshape(LinkShape forwardShape, LinkShape reverseShape, long seed) {
        SplittableRandom seeds = new SplittableRandom(seed);
        tickNs = Math.min(tickNs(forwardShape), tickNs(reverseShape));
        forward.reshape(forwardShape, seeds.nextLong(), System.nanoTime());
        reverse.reshape(reverseShape, seeds.nextLong(), System.nanoTime());
    }

    /** A line whose hosts share this link but pass neither box. A {@link Download} on it uses CUBIC over IPv4. */
    public synchronized Line competingLine() {
        Competitor hosts = competitor;
        if (hosts == null) {
            hosts = new Competitor(sites);
            competitor = hosts;
        }
        return hosts.line;
    }

    /** Makes the link ideal and faultless. */
    public void heal() {
        reshape(LinkShape.IDEAL, 0);
        forward.setFault(Fault.NONE);
        reverse.setFault(Fault.NONE);
    }

    /** Hands box a a frame as if the link had carried it. */
    public void deliverToA(byte[] frame) {
        atA.deliver(frame);
    }

    /** Frames move once a tick, which keeps many links cheap and lengthens the round trip by about two ticks. */
    private static long tickNs(LinkShape shape) {
        return 500_000 + shape.roundTrip().toNanos() / 100;
    }

    private void run() {
        while (!stopping) {
            drain(atA, forward::accept);
            drain(atB, reverse::accept);
            Competitor hosts = competitor;
            if (hosts != null) {
                drain(hosts.atServer, forward::acceptFromCompetitor);
                drain(hosts.atClient, reverse::acceptFromCompetitor);
            }
            forward.deliverDue(System.nanoTime());
            reverse.deliverDue(System.nanoTime());
            if (forward.isEmpty() && reverse.isEmpty()) {
                Tap.awaitFrame(taps());
            } else {
                LockSupport.parkNanos(tickNs);
            }
        }
    }

    private static void drain(Tap sender, ObjLongConsumer<byte[]> lane) {
        for (byte[] frame = sender.poll(); frame != null; frame = sender.poll()) {
            lane.accept(frame, System.nanoTime());
        }
    }

    private void arriveForward(byte[] frame) {
        Competitor hosts = competitor;
        (hosts != null && hosts.owns(frame) ? hosts.atClient : atB).deliver(frame);
    }

    private void arriveInReverse(byte[] frame) {
        Competitor hosts = competitor;
        (hosts != null && hosts.owns(frame) ? hosts.atServer : atA).deliver(frame);
    }

    private List<Tap> taps() {
        Competitor hosts = competitor;
        return hosts == null ? List.of(atA, atB) : List.of(atA, atB, hosts.atServer, hosts.atClient);
    }

    private void stop() {
        stopping = true;
        stopped.join();
        taps().forEach(Tap::close);
    }
}
