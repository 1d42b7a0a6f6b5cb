package org.refrain.appliance.port;

import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Reads a port whose neighbour offloads, and finishes its frames. */
final class OffloadReader {
    private final OffloadSocket socket;
    private final OffloadingConnections connections;
    private final Counters counters;
    private final MtuAdvice advice;
    private final OffloadFinisher finisher = new OffloadFinisher();
    private final Frame frame = new Frame(OffloadSocket.MAX_FRAME_BYTES);
    private final Offloads offloads = new Offloads();
    private final ArrivalClock clock = new ArrivalClock();
    private int wanted = 1;
    private int next;
    private int fetched;
    private long lagNs;
    private long arrivalNs;

    OffloadReader(OffloadSocket socket, OffloadingConnections connections, Counters counters, MtuAdvice advice) {
        this.socket = socket;
        this.connections = connections;
        this.counters = counters;
        this.advice = advice;
    }

    /** Passes on one batch, and returns whether more may be waiting. */
    boolean receive(FrameSink sink) {
        lagNs = 0;
        int passed = 0;
        while (passed < Receiver.BATCH_FRAMES) {
            int count = socket.fetch(wanted);
            if (count == 0) {
                return false;
            }
            boolean emptied = count < wanted;
            takeOver(0, count);
            if (passed == 0) {
                lagNs = Math.max(0, System.nanoTime() - socket.arrivalNs(0, clock));
            }
            int made = passFetched(sink);
            passed += made;
            // All that is fetched is passed on at once, so merged frames are fetched few at a time.
            wanted = Math.max(1, Math.min(OffloadSocket.MAX_BATCH, Receiver.BATCH_FRAMES * count / made));
            if (emptied) {
                return false;
            }
        }
        return true;
    }

    /** Says which of the frames that the socket has fetched are still due. */
    void takeOver(int from, int to) {
        clock.sync();
        next = from;
        fetched = to;
    }

    /** Returns how many frames they made, with a lost one as one. */
    int passFetched(FrameSink sink) {
        int total = 0;
        while (next < fetched) {
            total += pass(readNext(), sink);
        }
        return total;
    }

    /** Passes on one frame, if there is one. The datagrams before it have come through the ring. */
    void passNextOtherThan(OwnDatagrams datagrams, FrameSink sink) {
        boolean whole;
        do {
            if (next == fetched) {
                takeOver(0, socket.fetch(1));
                if (fetched == 0) {
                    return;
                }
            }
            whole = readNext();
        } while (whole && datagrams.includes(frame));
        pass(whole, sink);
    }

    private boolean readNext() {
        arrivalNs = socket.arrivalNs(next, clock);
        return socket.read(next++, frame, offloads);
    }

    private int pass(boolean whole, FrameSink sink) {
        if (whole && offloads.needsChecksum()) {
            connections.onUnfinished(frame);
        }
        int made = whole ? finisher.finish(frame, offloads, sink) : 0;
        if (made == 0) {
            counters.increment(Counter.DROP_OFFLOAD);
            advice.onUnfinishable();
        } else if (offloads.needsChecksum() || offloads.isMerged()) {
            counters.increment(Counter.FRAMES_REPAIRED);
        }
        return Math.max(1, made);
    }

    long lagNs() {
        return lagNs;
    }

    long arrivalNs() {
        return arrivalNs;
    }
}
