package org.refrain.analyzer.trial;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.refrain.analyzer.link.BoxPair;
import org.refrain.analyzer.link.BoxSetup;
import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.Pace;
import org.refrain.analyzer.link.SimulatedBox;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Direction;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;

/** The traffic of both directions through one pair of bridges at one pace, with every frame compared. */
final class Replay implements AutoCloseable {
    private static final long SEED = 1;

    private final boolean lossless;
    private final Map<Direction, DeliveryCheck> checks = new EnumMap<>(Direction.class);
    private final Set<Direction> used = EnumSet.noneOf(Direction.class);
    private final BoxPair boxes;
    private final Pace pace;
    /** The boxes get a copy, so that nothing they do can touch the frame that their output is compared with. */
    private final Frame copy;

    Replay(BoxSetup setup, Conditions conditions, Function<BoxPair, Pace> paceOf) {
        lossless = conditions.lossPercent() == 0;
        Impairments wan = Impairments.of(
                conditions.lossPercent() / 100, conditions.roundTrip().toNanos());
        boxes = BoxPair.ofBridges(setup, wan, SEED, check(Direction.INBOUND), check(Direction.OUTBOUND));
        pace = paceOf.apply(boxes);
        copy = new Frame(conditions.mtu() + Ethernet.HEADER_BYTES + Ethernet.MAX_TAGS * Ethernet.TAG_BYTES);
        boxes.connect();
    }

    void send(Crossing crossing, Direction direction) {
        used.add(direction);
        check(direction).expect(crossing.frame());
        pace.send(sender(direction), copy.set(crossing.frame()), crossing.elapsedNs());
    }

    /** Lets the last frames arrive, and returns how many never did, without acknowledgements that were repaired but stale. */
    long drain() {
        boxes.drain();
        if (lossless && total(Counter.DROP_PACING) == 0) {
            checks.values().forEach(DeliveryCheck::requireAllDelivered);
        }
        long late = boxes.near().inbound().get(Counter.DROP_LATE)
                + boxes.far().inbound().get(Counter.DROP_LATE);
        long staleAcks = Math.min(
                late,
                checks.values().stream().mapToLong(DeliveryCheck::overtakenAcks).sum());
        return checks.values().stream().mapToLong(DeliveryCheck::undelivered).sum() - staleAcks;
    }

    /** All that either box sent, as a carrier would bill it. */
    long billedBytes() {
        return boxes.near().sentBytes() + boxes.far().sentBytes();
    }

    /** What went the same way as the traffic, and for its sake. */
    long forwardBytes() {
        return sum(SimulatedBox::forwardBytes);
    }

    /** What the line had to carry in its busier direction. */
    long busiestLineBytes() {
        return Math.max(boxes.near().lineBytes(), boxes.far().lineBytes());
    }

    long savedByRepeats() {
        return sum(box ->
                box.outbound().get(Counter.SAVED_WHOLE_BYTES) + box.outbound().get(Counter.SAVED_PARTIAL_BYTES));
    }

    long total(Counter counter) {
        return sum(box -> boxes.outboundStatus(box).counters().get(counter));
    }

    @Override
    public void close() {
        boxes.close();
    }

    private long sum(ToLongFunction<SimulatedBox> figure) {
        long sum = 0;
        for (Direction direction : used) {
            sum += figure.applyAsLong(sender(direction));
        }
        return sum;
    }

    private DeliveryCheck check(Direction direction) {
        return checks.computeIfAbsent(direction, unused -> new DeliveryCheck());
    }

    private SimulatedBox sender(Direction direction) {
        return direction == Direction.OUTBOUND ? boxes.near() : boxes.far();
    }
}
