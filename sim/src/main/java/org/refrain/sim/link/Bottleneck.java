package org.refrain.sim.link;

import java.util.ArrayDeque;
import java.util.Deque;

/** A drop-tail queue and its transmitter. The capacity is known ahead, so a frame's times are fixed as it joins. */
final class Bottleneck {
    private static final class Waiting {
        long startNs;
        int bytes;
    }

    private final Capacity.Transmitter transmitter;
    private final long limitBytes;
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private final Deque<Waiting> spare = new ArrayDeque<>();
    private long queuedBytes;
    private long busyUntilNs;

    Bottleneck(Capacity capacity, long limitBytes) {
        transmitter = capacity.newTransmitter();
        this.limitBytes = limitBytes;
    }

    boolean hasRoom(int bytes, long timeNs) {
        return queuedBytes(timeNs) == 0 || queuedBytes + bytes <= limitBytes;
    }

    /** Returns when the frame will have been sent. */
    long enqueue(int bytes, long timeNs) {
        if (busyUntilNs > timeNs) {
            Waiting waiting = spare.isEmpty() ? new Waiting() : spare.pop();
            waiting.startNs = busyUntilNs;
            waiting.bytes = bytes;
            queue.add(waiting);
            queuedBytes += bytes;
        }
        busyUntilNs = transmitter.finishNs(Math.max(busyUntilNs, timeNs), bytes);
        return busyUntilNs;
    }

    long queuedBytes(long timeNs) {
        while (!queue.isEmpty() && queue.element().startNs <= timeNs) {
            queuedBytes -= queue.element().bytes;
            spare.push(queue.remove());
        }
        return queuedBytes;
    }
}
