package org.refrain.common.link;

import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.refrain.common.Internal;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wan.WanMeter;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.EncodedFrameWriter;
import org.refrain.common.wire.Message;

/** What both halves of a box share: the ways out to the WAN, and what is known of the peer. */
public final class WanChannel {
    private final int etherType;
    private final RandomGenerator random;
    private final WanMeter meter;
    private final Authenticator authenticator;
    private final PeerWatch watch;
    private final VlanPaths paths = new VlanPaths();
    private final ControlSender control;
    private final int capabilities;
    private boolean linkAlive;

    /** With a key, {@code random} must be unpredictable. */
    public WanChannel(LinkSettings link, RandomGenerator random, FrameSink port) {
        this(link, random, new WanMeter(port), 0);
    }

    /** {@code capabilities} has a bit for each extension of the protocol that this box offers. */
    @Internal
    public WanChannel(LinkSettings link, RandomGenerator random, WanMeter meter, int capabilities) {
        this.capabilities = capabilities;
        this.random = random;
        this.meter = meter;
        etherType = link.etherType();
        authenticator = new Authenticator(link.key());
        watch = new PeerWatch(link.address(), authenticator.hasKey());
        control = new ControlSender(link, authenticator, paths, meter, random.nextInt());
    }

    /** Sends a user's frame, encoded or not. */
    public void send(Frame frame) {
        meter.outbound().countOut(frame);
        meter.transmit(frame);
    }

    public void send(Message message, long session, long nowNs) {
        control.send(message, session, nowNs);
    }

    /** The most bytes that a message's fields may take. */
    public int maxMessageBytes() {
        return control.maxMessageBytes();
    }

    /** A random value other than zero, which stands for none. */
    public long newNonce() {
        return random.nextLong() | 1;
    }

    public EncodedFrameWriter newWriter() {
        return new EncodedFrameWriter(etherType, authenticator);
    }

    /** As this box measured it, or as its peer did if only the peer compresses; 0 until then. */
    public long roundTripNs() {
        long measured = meter.outbound().get(Counter.ROUND_TRIP_MICROS);
        return 1000 * (measured > 0 ? measured : meter.inbound().get(Counter.ROUND_TRIP_MICROS));
    }

    public PeerWatch watch() {
        return watch;
    }

    public Counters outboundCounters() {
        return meter.outbound();
    }

    public Counters inboundCounters() {
        return meter.inbound();
    }

    /** All frames sent, control frames included. */
    public long sentFrames() {
        return meter.sentFrames();
    }

    /** Their bytes, padded. */
    public long sentBytes() {
        return meter.sentBytes();
    }

    @Internal
    public int capabilities() {
        return capabilities;
    }

    /** While a link of protocol 2 is alive it vouches for the peer, and the sessions keep quiet. */
    @Internal
    public void setLinkAlive(boolean alive, long nowNs) {
        if (alive || linkAlive) {
            watch.onLinkAlive(nowNs);
            paths.onLinkAlive(nowNs);
        }
        linkAlive = alive;
    }

    @Internal
    public boolean isLinkAlive() {
        return linkAlive;
    }

    /** For a WAN that is known to pass untagged frames: the tags of hosts' traffic are not tried on it. */
    @Internal
    public void keepUntagged() {
        paths.keepUntagged();
    }

    /** The VLAN tags under which the peer's control frames arrive. */
    @Internal
    public byte[] controlTags() {
        return paths.current();
    }

    /** Offers each control frame to {@code detour} first, which returns whether it has taken it. */
    @Internal
    public void setControlDetour(Predicate<Frame> detour) {
        control.setDetour(detour);
    }

    int etherType() {
        return etherType;
    }

    int instance() {
        return control.instance();
    }

    Authenticator authenticator() {
        return authenticator;
    }

    VlanPaths paths() {
        return paths;
    }
}
