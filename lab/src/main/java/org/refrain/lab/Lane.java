package org.refrain.lab;

import java.util.function.Consumer;
import org.refrain.common.frame.Frame;
import org.refrain.sim.link.Fate;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.OneWayLink;

/** One direction of an emulated link: a fault, then the simulator's model of a link, shared safely between threads. */
public final class Lane {
    private final Consumer<byte[]> receiver;
    private final OneWayLink link;
    private final Frame entering = new Frame(1 << 16);
    private Fault fault = Fault.NONE;
    private long latestNs;
    private long competitorBytes;
    private long lostUnicastFrames;

    Lane(Consumer<byte[]> receiver, long nowNs) {
        this.receiver = receiver;
        link = new OneWayLink(LinkShape.IDEAL, 0, nowNs);
        latestNs = nowNs;
    }

    public synchronized void setFault(Fault other) {
        fault = other;
    }

    /** The bytes that have entered from the box, padded to Ethernet's minimum, whether or not they arrived. */
    public synchronized long offeredBytes() {
        return link.offeredBytes() - competitorBytes;
    }

    /** The box's frames that the link dropped. Refrain's control frames, being multicast, are not among them. */
    public synchronized long lostUnicastFrames() {
        return lostUnicastFrames;
    }

    /** How many frames met that fate, the competitor's included. */
    public synchronized long frames(Fate fate) {
        return link.frames(fate);
    }

    synchronized void reshape(LinkShape shape, long seed, long nowNs) {
        link.reshape(shape, seed, advance(nowNs));
    }

    synchronized void accept(byte[] frame, long nowNs) {
        fault.apply(frame, passed -> {
            if (offer(passed, nowNs) != Fate.CARRIED && Frames.isUnicast(passed)) {
                lostUnicastFrames++;
            }
        });
    }

    synchronized void acceptFromCompetitor(byte[] frame, long nowNs) {
        long before = link.offeredBytes();
        offer(frame, nowNs);
        competitorBytes += link.offeredBytes() - before;
    }

    synchronized boolean isEmpty() {
        return link.nextDeadlineNs() == OneWayLink.NEVER;
    }

    synchronized void deliverDue(long nowNs) {
        link.poll(nowNs, frame -> receiver.accept(frame.toByteArray()));
    }

    private Fate offer(byte[] frame, long nowNs) {
        return link.offer(entering.set(frame, 0, frame.length), advance(nowNs));
    }

    /** A thread may have read the clock before another that got here first. */
    private long advance(long nowNs) {
        latestNs = Math.max(latestNs, nowNs);
        return latestNs;
    }
}
