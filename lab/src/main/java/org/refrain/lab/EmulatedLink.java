package org.refrain.lab;

import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** A WAN with rate, delay and loss between a line's two boxes. It runs in user space, so the kernel needs no netem. */
public final class EmulatedLink {
    private final Tap atA;
    private final Tap atB;
    private final Lane forward;
    private final Lane reverse;
    private final CompletableFuture<Void> stopped;
    private volatile long tickNs = LinkShape.IDEAL.tickNs();
    private volatile boolean stopping;

    /** Gives both boxes their WAN port. The link starts out ideal, and ends with the lab. */
    public EmulatedLink(Line sites) {
        atA = new Tap(sites.a(), "wan");
        atB = new Tap(sites.b(), "wan");
        forward = new Lane(atB::deliver);
        reverse = new Lane(atA::deliver);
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

    public void reshape(LinkShape shape, long seed) {
        SplittableRandom luck = new SplittableRandom(seed);
        tickNs = shape.tickNs();
        forward.reshape(shape, luck);
        reverse.reshape(shape, luck);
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

    private void run() {
        while (!stopping) {
            move(atA, forward);
            move(atB, reverse);
            if (forward.isEmpty() && reverse.isEmpty()) {
                Tap.awaitFrame(atA, atB);
            } else {
                LockSupport.parkNanos(tickNs);
            }
        }
    }

    private static void move(Tap sender, Lane lane) {
        for (byte[] frame = sender.poll(); frame != null; frame = sender.poll()) {
            lane.accept(frame, System.nanoTime());
        }
        lane.deliverDue(System.nanoTime());
    }

    private void stop() {
        stopping = true;
        stopped.join();
        atA.close();
        atB.close();
    }
}
