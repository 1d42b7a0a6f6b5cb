package org.refrain.bench.sim;

import java.util.random.RandomGenerator;
import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.Wire;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;

/** One direction of a network's link. It doubles and damages frames itself, so that it can say what it did. */
public final class Crossing {
    interface Witness {
        default void onDoubled(Frame sent) {}

        default void onDamaged(Frame sent, Frame damaged) {}
    }

    Witness witness = new Witness() {};

    private final RandomGenerator random;
    private final Wire wire;
    private Impairments impairments = Impairments.NONE;

    Crossing(Impairments initial, RandomGenerator random) {
        this.random = random;
        wire = new Wire(initial, random);
        setImpairments(initial);
    }

    public void setImpairments(Impairments other) {
        impairments = other;
        wire.setImpairments(
                new Impairments(other.delayNs(), other.loss(), other.burstLength(), 0, other.reordering(), 0));
    }

    public void put(Frame frame, long nowNs) {
        if (happens(impairments.duplication())) {
            witness.onDoubled(frame);
            launch(frame, nowNs);
        }
        launch(frame, nowNs);
    }

    public long lostFrames() {
        return wire.lostFrames();
    }

    long nextArrivalNs() {
        return wire.nextArrivalNs();
    }

    void deliver(long nowNs, FrameSink sink) {
        wire.deliver(nowNs, sink);
    }

    private void launch(Frame frame, long nowNs) {
        Frame onward = frame;
        if (happens(impairments.corruption())) {
            onward = Frame.copyOf(frame.toByteArray());
            onward.bytes()[random.nextInt(frame.length())] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            witness.onDamaged(frame, onward);
        }
        wire.put(onward, nowNs);
    }

    private boolean happens(double chance) {
        return chance > 0 && random.nextDouble() < chance;
    }
}
