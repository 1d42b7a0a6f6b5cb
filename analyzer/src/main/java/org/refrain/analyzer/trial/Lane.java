package org.refrain.analyzer.trial;

import org.refrain.analyzer.link.Impairments;
import org.refrain.analyzer.link.SimulatedLink;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Encoding;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** One direction of one trial. */
final class Lane implements AutoCloseable {
    private static final long SEED = 1;
    /** Longer silences are cut to this, so that an idle night costs no time to simulate. */
    private static final long LONGEST_SILENCE_NS = 1_000_000_000;
    /** The link carries 1 Gbit/s at most, so that a capture without timestamps is not all in flight at once. */
    private static final long LEAST_NS_PER_BYTE = 8;

    private final SimulatedLink link;
    private final DeliveryCheck check = new DeliveryCheck();
    /** The link gets a copy, so that nothing it does can touch the frame that its output is compared with. */
    private final Frame copy;

    private long elapsedNs;
    private long nowNs;

    Lane(Encoding encoding, long dictionaryBytes, Conditions conditions) {
        Impairments impairments = Impairments.of(
                conditions.lossPercent() / 100, conditions.roundTrip().toNanos());
        link = new SimulatedLink(encoding, dictionaryBytes, impairments, SEED, check);
        copy = new Frame(conditions.mtu() + Ethernet.HEADER_BYTES + Ethernet.MAX_TAGS * Ethernet.TAG_BYTES);
        link.connect();
    }

    void send(Crossing crossing) {
        long pauseNs = Math.min(crossing.elapsedNs() - elapsedNs, LONGEST_SILENCE_NS);
        nowNs += Math.max(pauseNs, LEAST_NS_PER_BYTE * crossing.length());
        elapsedNs = crossing.elapsedNs();
        check.expect(crossing.frame());
        link.send(copy.set(crossing.frame()), nowNs);
    }

    DeliveryCheck drain() {
        link.drain();
        return check;
    }

    long wireBytes() {
        return link.wireBytes();
    }

    long get(Counter counter) {
        return link.compressorStatus().counters().get(counter);
    }

    long savedByRepeats() {
        Counters live = link.compressorCounters();
        return live.get(Counter.SAVED_WHOLE_BYTES) + live.get(Counter.SAVED_PARTIAL_BYTES);
    }

    @Override
    public void close() {
        link.close();
    }
}
