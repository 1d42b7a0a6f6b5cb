package org.refrain.sim.link;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;

/**
 * One direction of a link: frames go in, and come out later as its {@link LinkShape} dictates. The caller gives the
 * time, which may start anywhere and never goes back. The same seed and the same frames give the same result.
 */
public final class OneWayLink {
    public static final long NEVER = Long.MAX_VALUE;

    /** Told what the link itself did to a frame, so that a checker does not blame a box. */
    public interface Witness {
        default void onDoubled(Frame sent) {}

        default void onDamaged(Frame sent, Frame damaged) {}
    }

    /** All that starts afresh with a new shape. Its parts count time from {@code originNs}. */
    private record Epoch(
            LinkShape.Parts shape,
            long originNs,
            Policer policer,
            Bottleneck bottleneck,
            Loss.Chain loss,
            SplittableRandom luck) {
        static Epoch of(LinkShape.Parts shape, SplittableRandom luck, long originNs) {
            return new Epoch(
                    shape,
                    originNs,
                    new Policer(shape.policedBitsPerSecond, shape.policerBurstBytes),
                    new Bottleneck(shape.capacity, shape.queueBytes),
                    new Loss.Chain(shape.loss, luck),
                    luck);
        }
    }

    private final InFlight inFlight = new InFlight();
    private final long[] frames = new long[Fate.values().length];
    private final long[] bytes = new long[Fate.values().length];
    private Witness witness = new Witness() {};
    private Epoch epoch;
    private long offeredBytes;
    private long lastInOrderNs = Long.MIN_VALUE;

    public OneWayLink(LinkShape shape, long seed, long nowNs) {
        epoch = Epoch.of(shape.parts, new SplittableRandom(seed), nowNs);
    }

    /** Starts on another shape with an empty queue. Frames that were accepted still arrive, and the counts go on. */
    public void reshape(LinkShape shape, long seed, long nowNs) {
        epoch = Epoch.of(shape.parts, new SplittableRandom(seed), nowNs);
    }

    public void reshape(LinkShape shape, long nowNs) {
        reshape(shape, epoch.luck.nextLong(), nowNs);
    }

    public void setWitness(Witness other) {
        witness = other;
    }

    /** Copies the frame, and says at once whether it will arrive. */
    public Fate offer(Frame frame, long nowNs) {
        int wireBytes = epoch.shape.framing.wireBytes(frame);
        Fate fate = send(frame, wireBytes, nowNs - epoch.originNs);
        frames[fate.ordinal()]++;
        bytes[fate.ordinal()] += wireBytes;
        offeredBytes += wireBytes;
        return fate;
    }

    /** When the next frame arrives, or {@link #NEVER}. */
    public long nextDeadlineNs() {
        return inFlight.nextArrivalNs();
    }

    /** Hands over the frames that have arrived by now. */
    public void poll(long nowNs, FrameSink sink) {
        inFlight.deliver(nowNs, sink);
    }

    public long frames(Fate fate) {
        return frames[fate.ordinal()];
    }

    public long bytes(Fate fate) {
        return bytes[fate.ordinal()];
    }

    public long offeredFrames() {
        return Arrays.stream(frames).sum();
    }

    /** What the sender is billed for: all that it offered, padded to Ethernet's minimum. */
    public long offeredBytes() {
        return offeredBytes;
    }

    public long droppedFrames() {
        return offeredFrames() - frames(Fate.CARRIED);
    }

    /** The bytes that wait behind the frame being sent. */
    public long queuedBytes(long nowNs) {
        return epoch.bottleneck.queuedBytes(nowNs - epoch.originNs);
    }

    private Fate send(Frame frame, int wireBytes, long timeNs) {
        LinkShape.Parts shape = epoch.shape;
        if (shape.framing.packetBytes(frame) > shape.mtu) {
            return Fate.TOO_LONG;
        }
        if (!epoch.policer.admits(wireBytes, timeNs)) {
            return Fate.POLICED;
        }
        if (!epoch.bottleneck.hasRoom(wireBytes, timeNs)) {
            return Fate.QUEUE_FULL;
        }
        long sentNs = epoch.bottleneck.enqueue(wireBytes, timeNs);
        if (shape.outages.at(sentNs) != 0) {
            return Fate.OUTAGE;
        }
        if (epoch.loss.loses(frame, sentNs)) {
            return Fate.LOST;
        }
        if (happens(shape.duplication)) {
            witness.onDoubled(frame);
            launch(frame, sentNs);
        }
        launch(frame, sentNs);
        return Fate.CARRIED;
    }

    private void launch(Frame frame, long sentNs) {
        Frame copy = inFlight.add(frame, epoch.shape.framing.paddedBytes(frame), arrivalNs(sentNs));
        if (happens(epoch.shape.corruption) && frame.length() > 0) {
            copy.bytes()[epoch.luck.nextInt(frame.length())] ^= (byte) (1 << epoch.luck.nextInt(Byte.SIZE));
            witness.onDamaged(frame, copy);
        }
    }

    private long arrivalNs(long sentNs) {
        LinkShape.Parts shape = epoch.shape;
        long arrivalNs = epoch.originNs + sentNs + shape.delayNs.at(sentNs) + upTo(shape.jitterNs);
        if (!shape.jitterReorders) {
            arrivalNs = Math.max(arrivalNs, lastInOrderNs);
            lastInOrderNs = arrivalNs;
        }
        return happens(shape.reordering) ? arrivalNs + upTo(shape.reorderingNs) : arrivalNs;
    }

    private long upTo(long mostNs) {
        return mostNs == 0 ? 0 : epoch.luck.nextLong(mostNs + 1);
    }

    private boolean happens(double chance) {
        return chance > 0 && epoch.luck.nextDouble() < chance;
    }
}
