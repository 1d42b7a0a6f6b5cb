package org.refrain.appliance.port;

import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Reads a port whose neighbour offloads, and finishes its frames. */
final class OffloadReader {
    private final OffloadSocket socket;
    private final Counters counters;
    private final MtuAdvice advice;
    private final OffloadFinisher finisher = new OffloadFinisher();
    private final Frame frame = new Frame(OffloadSocket.MAX_FRAME_BYTES);
    private final Offloads offloads = new Offloads();
    private int wanted = 1;
    private long lagMillis;

    OffloadReader(OffloadSocket socket, Counters counters, MtuAdvice advice) {
        this.socket = socket;
        this.counters = counters;
        this.advice = advice;
    }

    /** Passes on one batch, and returns whether more may be waiting. */
    boolean receive(FrameSink sink) {
        lagMillis = 0;
        int passed = 0;
        while (passed < Receiver.BATCH_FRAMES) {
            int count = socket.fetch(wanted);
            if (count == 0) {
                return false;
            }
            if (passed == 0) {
                lagMillis = socket.waitedMillis(0);
            }
            boolean emptied = count < wanted;
            int made = pass(0, count, sink);
            passed += made;
            // All that is fetched is passed on at once, so merged frames are fetched few at a time.
            wanted = Math.max(1, Math.min(OffloadSocket.MAX_BATCH, Receiver.BATCH_FRAMES * count / made));
            if (emptied) {
                return false;
            }
        }
        return true;
    }

    /** Passes on frames that the socket has fetched, and returns how many they made, with a lost one as one. */
    int pass(int from, int to, FrameSink sink) {
        int total = 0;
        for (int index = from; index < to; index++) {
            int made = socket.read(index, frame, offloads) ? finisher.finish(frame, offloads, sink) : 0;
            if (made == 0) {
                counters.increment(Counter.DROP_OFFLOAD);
                advice.onUnfinishable();
            } else if (offloads.needsChecksum() || offloads.isMerged()) {
                counters.increment(Counter.FRAMES_REPAIRED);
            }
            total += Math.max(1, made);
        }
        return total;
    }

    long lagMillis() {
        return lagMillis;
    }
}
