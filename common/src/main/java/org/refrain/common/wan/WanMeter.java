package org.refrain.common.wan;

import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counters;

/** Counts what leaves by the WAN port, and holds the counters of both directions. */
public final class WanMeter {
    private final FrameSink port;
    private final Counters outbound = new Counters();
    private final Counters inbound = new Counters();
    private long sentFrames;
    private long sentBytes;

    public WanMeter(FrameSink port) {
        this.port = port;
    }

    public void transmit(Frame frame) {
        sentFrames++;
        sentBytes += Ethernet.padded(frame.length());
        port.accept(frame);
    }

    public Counters outbound() {
        return outbound;
    }

    public Counters inbound() {
        return inbound;
    }

    /** All frames sent, control frames included. */
    public long sentFrames() {
        return sentFrames;
    }

    /** Their bytes, padded. */
    public long sentBytes() {
        return sentBytes;
    }
}
