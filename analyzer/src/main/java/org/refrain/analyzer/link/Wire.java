package org.refrain.analyzer.link;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Half;
import org.refrain.common.link.Moment;

/** One direction of a link: frames go in, and come out later as its {@link Impairments} dictate. */
public final class Wire {
    private record InFlight(long arrivalNs, long order, Frame frame) {}

    private final RandomGenerator random;
    private final Queue<InFlight> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(InFlight::arrivalNs).thenComparingLong(InFlight::order));
    private final Deque<Frame> spare = new ArrayDeque<>();
    private Impairments impairments;
    private boolean inBurst;
    private long order;
    private long lostFrames;

    public Wire(Impairments impairments, RandomGenerator random) {
        this.impairments = impairments;
        this.random = random;
    }

    public void setImpairments(Impairments other) {
        impairments = other;
        inBurst = false;
    }

    public void put(Frame frame, long nowNs) {
        if (loses()) {
            lostFrames++;
            return;
        }
        launch(frame, nowNs);
        if (happens(impairments.duplication())) {
            launch(frame, nowNs);
        }
    }

    /** When the next frame arrives, or {@link Half#NEVER}. */
    public long nextArrivalNs() {
        return inFlight.isEmpty() ? Half.NEVER : inFlight.element().arrivalNs();
    }

    /** Hands over the frames that have arrived by now. */
    public void deliver(long nowNs, FrameSink sink) {
        while (nextArrivalNs() <= nowNs) {
            Frame frame = inFlight.remove().frame();
            sink.accept(frame);
            spare.push(frame);
        }
    }

    public long lostFrames() {
        return lostFrames;
    }

    private boolean loses() {
        double burst = impairments.burstLength();
        inBurst = (inBurst && happens(1 - 1 / burst)) || happens(impairments.loss() / burst);
        return inBurst;
    }

    private void launch(Frame frame, long nowNs) {
        boolean reusable = !spare.isEmpty() && spare.element().bytes().length >= frame.length();
        Frame copy = reusable ? spare.pop() : newFrame(frame.length());
        copy.set(frame);
        if (happens(impairments.corruption()) && copy.length() > 0) {
            copy.bytes()[random.nextInt(copy.length())] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        }
        long delayNs = impairments.delayNs();
        if (happens(impairments.reordering())) {
            delayNs += random.nextLong(delayNs + Moment.MILLISECOND);
        }
        inFlight.add(new InFlight(nowNs + delayNs, order++, copy));
    }

    /** It takes the place of a spare that was too small, so that the spares stay few. */
    private Frame newFrame(int length) {
        spare.poll();
        return new Frame(Math.max(length, 1600));
    }

    private boolean happens(double chance) {
        return chance > 0 && random.nextDouble() < chance;
    }
}
