package org.refrain.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counters;
import org.refrain.link.rate.FixedRate;
import org.refrain.link.rate.RateController;
import org.refrain.link.wire.Seal;
import org.refrain.sim.link.LinkShape;
import org.refrain.sim.link.OneWayLink;

/** Two links on a simulated line. The near one sends numbered bundles whose content follows from their number. */
final class LinkPair implements DeliveryListener {
    final Map<Long, Integer> sent = new HashMap<>();
    final Set<Long> arrived = new HashSet<>();
    final Set<Long> delivered = new HashSet<>();
    final Set<Long> givenUp = new HashSet<>();
    final Counters nearCounters = new Counters();
    final OneWayLink forward;
    final OneWayLink backward;
    final Link near;
    final Link far;
    long nowNs = -5 * Moment.SECOND;

    private final Map<Long, Long> sentNs = new HashMap<>();
    private final Map<Long, Long> delayNs = new HashMap<>();

    LinkPair(LinkShape shape, long seed, boolean keyed) {
        forward = new OneWayLink(shape, seed, nowNs);
        backward = new OneWayLink(shape, ~seed, nowNs);
        near = new Link(parts(forward, 1, 2, keyed, nearCounters), this::onBundle, this, 0, nowNs);
        far = new Link(parts(backward, 2, 1, keyed, new Counters()), this::onBundle, this, 0, nowNs);
    }

    void send(int length, Reliability reliability, boolean last) {
        long bundle = near.sender().begin(0, reliability == Reliability.TIMELY, nowNs);
        assertThat(sent.put(bundle, length)).isNull();
        sentNs.put(bundle, nowNs);
        near.sender().send(content(bundle, length), length, reliability, false, nowNs);
        if (last) {
            near.sender().flush(nowNs);
        }
    }

    void run(Duration time) {
        long endNs = nowNs + time.toNanos();
        while (true) {
            forward.poll(
                    nowNs, frame -> far.onDatagram(frame.bytes(), 14, frame.length(), frame.length(), nowNs, nowNs));
            backward.poll(
                    nowNs, frame -> near.onDatagram(frame.bytes(), 14, frame.length(), frame.length(), nowNs, nowNs));
            boolean repairing = true;
            while (repairing) {
                repairing = near.sender().sendRepair(nowNs);
            }
            long nextNs = Math.min(near.onTick(nowNs), far.onTick(nowNs));
            assertThat(nextNs).as("a deadline lies ahead").isGreaterThan(nowNs);
            if (nowNs == endNs) {
                return;
            }
            nowNs = Math.min(Math.min(endNs, nextNs), Math.min(forward.nextDeadlineNs(), backward.nextDeadlineNs()));
        }
    }

    /** Leaves out the first bundles, from which the link learns its loss. */
    double shareArrivedWithin(Duration limit, int skipped) {
        return sent.keySet().stream()
                .sorted()
                .skip(skipped)
                .mapToInt(bundle -> delayNs.getOrDefault(bundle, Long.MAX_VALUE) <= limit.toNanos() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @Override
    public void onDelivered(long bundle) {
        assertThat(arrived.contains(bundle) && !givenUp.contains(bundle) && delivered.add(bundle))
                .isTrue();
    }

    @Override
    public void onGivenUp(long bundle) {
        assertThat(!delivered.contains(bundle) && givenUp.add(bundle)).isTrue();
    }

    private void onBundle(long bundle, byte[] bytes, int from, int to, boolean repaired, long atNs) {
        assertThat(arrived.add(bundle)).as("bundle %d comes once", bundle).isTrue();
        delayNs.put(bundle, atNs - sentNs.get(bundle));
        assertThat(Arrays.equals(bytes, from, to, content(bundle, sent.get(bundle)), 0, sent.get(bundle)))
                .isTrue();
    }

    private static byte[] content(long bundle, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(bundle).nextBytes(bytes);
        return bytes;
    }

    private LinkParts parts(OneWayLink line, int own, int peers, boolean keyed, Counters outbound) {
        Carrier carrier = new Carrier() {
            @Override
            public int send(byte[] datagram, int length, int lane) {
                Frame frame = new Frame(14 + length).setLength(14 + length);
                System.arraycopy(datagram, 0, frame.bytes(), 14, length);
                line.offer(frame, nowNs);
                return frame.length();
            }

            @Override
            public long lineBytes() {
                return line.offeredBytes();
            }

            @Override
            public int minDatagramBytes() {
                return 46;
            }

            @Override
            public int maxDatagramBytes() {
                return 1500;
            }

            @Override
            public int laneBytes(int lane) {
                return 0;
            }
        };
        return new LinkParts(
                carrier,
                new Seal(content(own, 32), keyed),
                new Seal(content(peers, 32), keyed),
                new FixedRate(RateController.UNLIMITED),
                outbound,
                new Counters());
    }
}
