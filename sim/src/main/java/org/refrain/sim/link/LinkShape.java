package org.refrain.sim.link;

import java.time.Duration;
import java.util.function.Consumer;

/**
 * What one direction of a link is like. It is immutable. Chances are for each frame, from 0 to 1, and times count from
 * when a {@link OneWayLink} takes the shape on. A frame meets the parts in this order:
 *
 * <pre>
 * MTU -> policer -> queue -> rate or trace -> outage, loss -> duplication, corruption -> delay, jitter, reordering
 * </pre>
 */
public final class LinkShape {
    /** Fast and near enough never to be in a test's way. */
    public static final LinkShape IDEAL = of(10_000, 2);

    /** Written only before a shape holds it. */
    static final class Parts implements Cloneable {
        Capacity capacity = new Rate(Timeline.constant(Rate.UNLIMITED));
        Timeline delayNs = Timeline.constant(0);
        Timeline outages = Timeline.constant(0);
        Framing framing = Framing.ETHERNET;
        Loss loss = new Loss(0, 1, 0);
        long queueBytes = Long.MAX_VALUE;
        int mtu = Integer.MAX_VALUE;
        long policedBitsPerSecond;
        long policerBurstBytes;
        long jitterNs;
        boolean jitterReorders;
        double reordering;
        long reorderingNs;
        double duplication;
        double corruption;

        private Parts copy() {
            try {
                return (Parts) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    final Parts parts;

    private LinkShape(Parts parts) {
        this.parts = parts;
    }

    /** Each way takes half the round trip. The queue holds a whole one, the classic size for a router's buffer. */
    public static LinkShape of(double megabitsPerSecond, int roundTripMillis) {
        return of(new Rate(Timeline.constant(bits(megabitsPerSecond))), roundTripMillis);
    }

    public static LinkShape replaying(CapacityTrace trace, int roundTripMillis) {
        return of(trace, roundTripMillis);
    }

    /** A link on which sending takes no time, so that nothing ever queues. */
    public static LinkShape unlimited(Duration oneWayDelay) {
        return new LinkShape(new Parts()).withDelay(oneWayDelay);
    }

    /** A queue of as many bytes as {@link #bitsPerSecond} carries in that time. */
    public LinkShape withQueue(Duration depth) {
        return withQueueBytes(Math.round(bitsPerSecond() / 8e9 * nanos(depth)));
    }

    /** One frame may wait however small the queue is. */
    public LinkShape withQueueBytes(long bytes) {
        require(bytes >= 0, "a queue cannot hold " + bytes + " bytes");
        return with(next -> next.queueBytes = bytes);
    }

    /** Longer packets are dropped in silence. Without this, any length crosses. */
    public LinkShape withMtu(int bytes) {
        require(bytes > 0, "an MTU must be positive, not " + bytes);
        return with(next -> next.mtu = bytes);
    }

    /** Carries UDP payloads in place of Ethernet frames: nothing is padded, and their headers count. */
    public LinkShape overUdp() {
        return with(next -> next.framing = Framing.UDP);
    }

    public LinkShape withDelay(Duration oneWay) {
        return with(next -> next.delayNs = Timeline.constant(nanos(oneWay)));
    }

    public LinkShape withDelay(DelayTrace trace) {
        return with(next -> next.delayNs = trace.delayNs);
    }

    /** A change of route. Frames on the new one do not overtake those on the old. */
    public LinkShape withDelayFrom(Duration time, Duration oneWay) {
        return with(next -> next.delayNs = parts.delayNs.from(nanos(time), nanos(oneWay)));
    }

    /** The queue keeps its size in bytes. */
    public LinkShape withRateFrom(Duration time, double megabitsPerSecond) {
        if (!(parts.capacity instanceof Rate rate)) {
            throw new IllegalArgumentException("a trace sets its own rate; start from LinkShape.of for steps");
        }
        return with(next -> next.capacity = new Rate(rate.steps().from(nanos(time), bits(megabitsPerSecond))));
    }

    /** Each frame takes up to so much longer, and holds up those behind it. */
    public LinkShape withJitter(Duration most) {
        return withJitter(most, false);
    }

    /** Each frame takes up to so much longer, and may be overtaken. */
    public LinkShape withReorderingJitter(Duration most) {
        return withJitter(most, true);
    }

    /** Some frames take up to so much longer, and are overtaken. */
    public LinkShape withReordering(double chance, Duration most) {
        return with(next -> {
            next.reordering = chance(chance);
            next.reorderingNs = nanos(most);
        });
    }

    public LinkShape withDuplication(double chance) {
        return with(next -> next.duplication = chance(chance));
    }

    /** Flips one bit of a frame. */
    public LinkShape withCorruption(double chance) {
        return with(next -> next.corruption = chance(chance));
    }

    /** Loses frames independently, after they have used their time on the link. It replaces any other kind of loss. */
    public LinkShape withLoss(double share) {
        return withBurstyLoss(share, 1);
    }

    /** Loses that share of the frames, in runs whose mean length is {@code burstFrames / (1 - share)}. */
    public LinkShape withBurstyLoss(double share, double burstFrames) {
        require(burstFrames >= 1, "a burst is at least 1 frame, not " + burstFrames);
        return with(next -> next.loss = new Loss(chance(share), burstFrames, 0));
    }

    /** Loses everything for that share of the time, in fades of about the given length, as a radio does. */
    public LinkShape withFades(double share, Duration length) {
        require(nanos(length) > 0, "a fade must last some time");
        return with(next -> next.loss = new Loss(chance(share), 1, nanos(length)));
    }

    /** A token bucket before the queue, which drops the excess and delays nothing. */
    public LinkShape withPolicer(double megabitsPerSecond, long burstBytes) {
        require(burstBytes > 0, "a policer's burst must be positive, not " + burstBytes);
        return with(next -> {
            next.policedBitsPerSecond = bits(megabitsPerSecond);
            next.policerBurstBytes = burstBytes;
        });
    }

    /** Loses all that is sent in that span. Give several in order of time. */
    public LinkShape withOutage(Duration start, Duration length) {
        long startNs = nanos(start);
        return with(next -> next.outages = parts.outages.from(startNs, 1).from(startNs + nanos(length), 0));
    }

    /** The rate at the start, or a trace's mean. */
    public long bitsPerSecond() {
        return parts.capacity.bitsPerSecond();
    }

    /** At the start, on an empty link with this shape in both directions. */
    public Duration roundTrip() {
        return Duration.ofNanos(2 * parts.delayNs.at(0));
    }

    public double loss() {
        return parts.loss.share();
    }

    /** The rate, the round trip and the chances, for a failure's message. */
    @Override
    public String toString() {
        String rate = bitsPerSecond() == Rate.UNLIMITED ? "unlimited" : bitsPerSecond() / 1e6 + " Mbit/s";
        return "%s, %d ms, %s, duplication %s, reordering %s, corruption %s"
                .formatted(
                        rate,
                        roundTrip().toMillis(),
                        parts.loss,
                        parts.duplication,
                        parts.reordering,
                        parts.corruption);
    }

    private static LinkShape of(Capacity capacity, int roundTripMillis) {
        Duration roundTrip = Duration.ofMillis(roundTripMillis);
        return unlimited(roundTrip.dividedBy(2))
                .with(next -> next.capacity = capacity)
                .withQueue(roundTrip);
    }

    private LinkShape withJitter(Duration most, boolean reorders) {
        return with(next -> {
            next.jitterNs = nanos(most);
            next.jitterReorders = reorders;
        });
    }

    private LinkShape with(Consumer<Parts> change) {
        Parts next = parts.copy();
        change.accept(next);
        return new LinkShape(next);
    }

    private static long bits(double megabitsPerSecond) {
        long bits = Math.round(megabitsPerSecond * 1e6);
        require(bits > 0, "a rate must be positive, not " + megabitsPerSecond + "; use withOutage for a dead link");
        return bits;
    }

    private static long nanos(Duration time) {
        require(!time.isNegative(), "a time cannot be negative: " + time);
        return time.toNanos();
    }

    private static double chance(double chance) {
        require(chance >= 0 && chance <= 1, "a chance is from 0 to 1, not " + chance);
        return chance;
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
