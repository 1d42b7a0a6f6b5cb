package org.refrain.common.link;

import java.util.random.RandomGenerator;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.EncodedFrameWriter;
import org.refrain.common.wire.Message;

/** The way out to the WAN, which both halves of a box share, and what they share about the peer. */
public final class WanChannel {
    private static final int STANDARD_MTU = 1500;

    private final LinkSettings link;
    private final RandomGenerator random;
    private final FrameSink port;
    private final Authenticator authenticator;
    private final PeerWatch watch;
    private final VlanPaths paths = new VlanPaths();
    private final Counters outbound = new Counters();
    private final Counters inbound = new Counters();
    private final Frame control = new Frame(2 * STANDARD_MTU);
    private final int instance;
    private int controlFrames;
    private long sentFrames;
    private long sentBytes;

    /** With a key, {@code random} must be unpredictable. */
    public WanChannel(LinkSettings link, RandomGenerator random, FrameSink port) {
        this.link = link;
        this.random = random;
        this.port = port;
        authenticator = new Authenticator(link.key());
        watch = new PeerWatch(link.address(), authenticator.hasKey());
        instance = random.nextInt();
    }

    /** Sends a user's frame, encoded or not. */
    public void send(Frame frame) {
        outbound.countOut(frame);
        transmit(frame);
    }

    public void send(Message message, long session, long nowNs) {
        for (byte[] tags : paths.toTry(nowNs)) {
            new ControlFrame(link.role(), instance, session, ++controlFrames, message)
                    .write(control, link, tags, authenticator);
            (message.isForward() ? outbound : inbound).add(Counter.CONTROL_BYTES_SENT, control.length());
            transmit(control);
        }
    }

    /** The most bytes that a message's fields may take. Jumbo frames are not relied on. */
    public int maxMessageBytes() {
        return Math.min(link.mtu(), STANDARD_MTU) - ControlFrame.OVERHEAD_BYTES;
    }

    /** A random value other than zero, which stands for none. */
    public long newNonce() {
        return random.nextLong() | 1;
    }

    public EncodedFrameWriter newWriter() {
        return new EncodedFrameWriter(link.etherType(), authenticator);
    }

    /** As this box measured it, or as its peer did if only the peer compresses; 0 until then. */
    public long roundTripNs() {
        long measured = outbound.get(Counter.ROUND_TRIP_MICROS);
        return 1000 * (measured > 0 ? measured : inbound.get(Counter.ROUND_TRIP_MICROS));
    }

    public PeerWatch watch() {
        return watch;
    }

    public Counters outboundCounters() {
        return outbound;
    }

    public Counters inboundCounters() {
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

    int etherType() {
        return link.etherType();
    }

    int instance() {
        return instance;
    }

    Authenticator authenticator() {
        return authenticator;
    }

    VlanPaths paths() {
        return paths;
    }

    private void transmit(Frame frame) {
        sentFrames++;
        sentBytes += Ethernet.padded(frame.length());
        port.accept(frame);
    }
}
