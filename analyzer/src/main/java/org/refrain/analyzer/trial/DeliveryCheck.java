package org.refrain.analyzer.trial;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Queue;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.Failure;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.compressor.bundle.FrameTraits;

/** Compares each frame that leaves the far box with the frames that entered the near one. */
final class DeliveryCheck implements FrameSink {
    /** How many frames may be missing at once and still be recognised if they come late. */
    private static final int MAX_OVERTAKEN = 4096;

    private final Deque<Frame> expected = new ArrayDeque<>();
    private final Queue<Frame> overtaken = new CircularFifoQueue<>(MAX_OVERTAKEN);
    private long undelivered;

    /** Keeps the frame, which must not change afterwards. */
    void expect(Frame frame) {
        expected.add(frame);
        undelivered++;
    }

    @Override
    public void accept(Frame frame) {
        undelivered--;
        if (!expected.isEmpty() && same(expected.peek(), frame)) {
            expected.remove();
            return;
        }
        for (Iterator<Frame> late = overtaken.iterator(); late.hasNext(); ) {
            if (same(late.next(), frame)) {
                late.remove();
                return;
            }
        }
        for (Frame next = expected.poll(); next != null; next = expected.poll()) {
            if (same(next, frame)) {
                return;
            }
            overtaken.add(next);
        }
        throw defect("a decoded frame of " + frame.length() + " bytes differs from every frame that was sent");
    }

    long undelivered() {
        return undelivered;
    }

    /** How many of the undelivered frames were bare TCP acknowledgements that a later frame overtook. */
    long overtakenAcks() {
        FrameTraits traits = new FrameTraits();
        return overtaken.stream().filter(frame -> traits.of(frame).isBareAck()).count();
    }

    void requireAllDelivered() {
        if (undelivered != 0) {
            throw defect(Figures.count(undelivered, "frame") + " vanished on a link that loses none");
        }
    }

    private static boolean same(Frame one, Frame other) {
        return Arrays.equals(one.bytes(), 0, one.length(), other.bytes(), 0, other.length());
    }

    private static Failure defect(String symptom) {
        return new Failure(
                symptom, "this is a defect in Refrain: please report it, with the options and if possible the capture");
    }
}
