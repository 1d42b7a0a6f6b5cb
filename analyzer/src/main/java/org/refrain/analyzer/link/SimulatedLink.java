package org.refrain.analyzer.link;

import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;

/** One direction of a link under protocol 1, from the near box's LAN port to the far box's. */
public final class SimulatedLink implements AutoCloseable {
    private static final int MTU = 1500;
    /** A longer pause between frames is a jump of the clock, not time in which to count keepalives. */
    private static final long MAX_PAUSE_NS = 3600 * Moment.SECOND;

    private final BoxPair boxes;
    private final Moment lastSent = new Moment();

    public SimulatedLink(
            Encoding encoding, long dictionaryBytes, Impairments impairments, long seed, FrameSink delivered) {
        boxes = BoxPair.oneWay(new BoxSetup(encoding, dictionaryBytes, 1, MTU), impairments, seed, delivered);
    }

    /** Runs the handshake, whose bytes are not counted. */
    public void connect() {
        boxes.connect();
    }

    /**
     * Offers a frame at a time on any clock. On a link with no delay it has been delivered when this returns, unless it
     * was lost or has Refrain's own EtherType.
     */
    public void send(Frame frame, long atNs) {
        long pauseNs = Math.min(MAX_PAUSE_NS, Math.max(0, atNs - lastSent.plus(0, atNs)));
        if (pauseNs > 0 || !lastSent.hasHappened()) {
            lastSent.mark(atNs);
        }
        boxes.run(pauseNs);
        boxes.offer(boxes.near(), frame);
        boxes.run(0);
    }

    /** Lets the frames in flight arrive, and the held ones be repaired or given up. */
    public void drain() {
        boxes.drain();
    }

    /** All that went forward since the handshake: padding, control frames and repairs included. */
    public long wireBytes() {
        return boxes.near().sentBytes();
    }

    /** The frames that the link itself lost on the way forward. */
    public long lostFrames() {
        return boxes.lostFrames();
    }

    /** The compressor's live counters. Its gauges are set only by {@link #compressorStatus}. */
    public Counters compressorCounters() {
        return boxes.near().outbound();
    }

    public Counters decompressorCounters() {
        return boxes.far().inbound();
    }

    public DirectionStatus compressorStatus() {
        return boxes.outboundStatus(boxes.near());
    }

    @Override
    public void close() {
        boxes.close();
    }
}
