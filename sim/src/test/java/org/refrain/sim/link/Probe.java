package org.refrain.sim.link;

import java.util.ArrayList;
import java.util.List;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;

/** Sends numbered frames through a link, and notes when each arrives. Its clock starts far from 0, as a JVM's may. */
final class Probe {
    static final long MS = 1_000_000;

    private static final long ORIGIN_NS = -1L << 50;
    private static final int NUMBER_OFFSET = 20;

    record Arrival(int number, long timeNs, long delayNs, Frame frame) {}

    final OneWayLink link;

    private final List<Long> sentNs = new ArrayList<>();

    Probe(LinkShape shape) {
        this(shape, 1);
    }

    Probe(LinkShape shape, long seed) {
        link = new OneWayLink(shape, seed, ORIGIN_NS);
    }

    Fate send(int bytes, long timeNs) {
        Frame frame = new Frame(bytes).setLength(bytes);
        Bytes.put32(frame.bytes(), NUMBER_OFFSET, sentNs.size());
        sentNs.add(timeNs);
        return link.offer(frame, ORIGIN_NS + timeNs);
    }

    /** Starts at time 0. */
    Probe sendEvery(long gapNs, int count, int bytes) {
        for (int i = 0; i < count; i++) {
            send(bytes, i * gapNs);
        }
        return this;
    }

    List<Arrival> arrivals() {
        List<Arrival> arrivals = new ArrayList<>();
        while (link.nextDeadlineNs() != OneWayLink.NEVER) {
            long timeNs = link.nextDeadlineNs() - ORIGIN_NS;
            link.poll(ORIGIN_NS + timeNs, frame -> {
                int number = Bytes.i32(frame.bytes(), NUMBER_OFFSET);
                arrivals.add(
                        new Arrival(number, timeNs, timeNs - sentNs.get(number), Frame.copyOf(frame.toByteArray())));
            });
        }
        return arrivals;
    }

    List<Integer> numbers() {
        return arrivals().stream().map(Arrival::number).toList();
    }

    List<Long> timesMs() {
        return arrivals().stream().map(arrival -> arrival.timeNs / MS).toList();
    }
}
