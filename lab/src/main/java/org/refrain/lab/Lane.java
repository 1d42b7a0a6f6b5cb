package org.refrain.lab;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** One direction of an emulated link: a fault, a drop-tail queue, a transmitter, random loss and a delay. */
public final class Lane {
    private static final int MINIMUM_FRAME_BYTES = 60;

    private final Consumer<byte[]> receiver;
    private final Queue<InFlight> inFlight = new ArrayDeque<>();
    private LinkShape shape = LinkShape.IDEAL;
    private Fault fault = Fault.NONE;
    private SplittableRandom unicastLuck = new SplittableRandom(0);
    private SplittableRandom multicastLuck = unicastLuck.split();
    private long busyUntilNs = Long.MIN_VALUE;
    private long offeredBytes;
    private long lostUnicastFrames;

    Lane(Consumer<byte[]> receiver) {
        this.receiver = receiver;
    }

    public synchronized void setFault(Fault other) {
        fault = other;
    }

    /** The bytes that have entered, padded to Ethernet's minimum, whether or not they arrived. */
    public synchronized long offeredBytes() {
        return offeredBytes;
    }

    /** Frames lost by chance or to a full queue. Refrain's control frames, being multicast, are not among them. */
    public synchronized long lostUnicastFrames() {
        return lostUnicastFrames;
    }

    /**
     * Unicast frames draw from a random sequence of their own. Two links with one seed therefore lose the same data
     * frames although only one carries control frames, and far fewer runs tell them apart.
     */
    synchronized void reshape(LinkShape other, SplittableRandom luck) {
        shape = other;
        unicastLuck = luck.split();
        multicastLuck = luck.split();
    }

    synchronized void accept(byte[] frame, long nowNs) {
        fault.apply(frame, passed -> transmit(passed, nowNs));
    }

    synchronized boolean isEmpty() {
        return inFlight.isEmpty();
    }

    synchronized void deliverDue(long nowNs) {
        while (!inFlight.isEmpty() && inFlight.element().arrivalNs <= nowNs) {
            receiver.accept(inFlight.remove().frame);
        }
    }

    private void transmit(byte[] frame, long nowNs) {
        byte[] padded = frame.length < MINIMUM_FRAME_BYTES ? Arrays.copyOf(frame, MINIMUM_FRAME_BYTES) : frame;
        boolean unicast = Frames.isUnicast(padded);
        boolean unlucky = (unicast ? unicastLuck : multicastLuck).nextDouble() < shape.loss();
        boolean overflows = busyUntilNs > nowNs + shape.queueNs();
        offeredBytes += padded.length;
        if (!overflows) {
            busyUntilNs = Math.max(busyUntilNs, nowNs) + shape.transmitNs(padded.length);
        }
        if (!overflows && !unlucky) {
            inFlight.add(new InFlight(padded, busyUntilNs + shape.roundTrip().toNanos() / 2));
        } else if (unicast) {
            lostUnicastFrames++;
        }
    }

    private static final class InFlight {
        final byte[] frame;
        final long arrivalNs;

        InFlight(byte[] frame, long arrivalNs) {
            this.frame = frame;
            this.arrivalNs = arrivalNs;
        }
    }
}
