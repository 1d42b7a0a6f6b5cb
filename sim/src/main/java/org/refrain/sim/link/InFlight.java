package org.refrain.sim.link;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;

/** Copies of the frames on their way, by time of arrival. Their buffers are reused. */
final class InFlight {
    private static final int USUAL_BYTES = 1600;

    private static final class Copy {
        Frame frame = new Frame(USUAL_BYTES);
        long arrivalNs;
        long order;
    }

    private final Queue<Copy> copies = new PriorityQueue<>((one, other) -> one.arrivalNs == other.arrivalNs
            ? Long.compare(one.order, other.order)
            : Long.compare(one.arrivalNs, other.arrivalNs));
    private final Deque<Copy> spare = new ArrayDeque<>();
    private long order;

    /** Returns the copy, padded with zeros to the length. */
    Frame add(Frame frame, int length, long arrivalNs) {
        Copy copy = spare.isEmpty() ? new Copy() : spare.pop();
        if (copy.frame.bytes().length < length) {
            copy.frame = new Frame(length);
        }
        Arrays.fill(copy.frame.set(frame).bytes(), frame.length(), length, (byte) 0);
        copy.arrivalNs = arrivalNs;
        copy.order = order++;
        copies.add(copy);
        return copy.frame.setLength(length);
    }

    long nextArrivalNs() {
        return copies.isEmpty() ? OneWayLink.NEVER : copies.element().arrivalNs;
    }

    void deliver(long nowNs, FrameSink sink) {
        while (!copies.isEmpty() && copies.element().arrivalNs <= nowNs) {
            Copy copy = copies.remove();
            sink.accept(copy.frame);
            spare.push(copy);
        }
    }
}
