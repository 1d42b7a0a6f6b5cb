package org.refrain.analyzer.link;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.refrain.common.Internal;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wan.WanMeter;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;
import org.refrain.node.queue.PacedQueue;

/** One end of a {@link BoxPair}, and the count of what it has sent since the handshake. */
@Internal
public final class SimulatedBox {
    private static final long FIRST_ADDRESS = 0x02_00_00_00_00_01L;

    private final FrameSink wan;
    private final WanMeter meter = new WanMeter(this::transmit);
    private final Node node;
    private long sentBytes;
    private long sentFrames;
    private long handshakeAnswerBytes;

    SimulatedBox(BoxSetup setup, Role role, int index, RandomGenerator random, FrameSink lan, FrameSink wan) {
        this.wan = wan;
        LinkSettings link =
                new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, FIRST_ADDRESS + index, setup.mtu(), null);
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(setup.dictionaryBytes());
        node = new Node(
                new NodeSettings(link, setup.encoding(), 0).withProtocol(setup.protocol()),
                new Surroundings(lan, meter, dictionary, dictionary, random, Runnable::run));
    }

    /** Everything, padded. */
    public long sentBytes() {
        return sentBytes;
    }

    /** Without the frames that only answer the other direction's traffic. */
    public long forwardBytes() {
        return sentBytes - (answerBytes() - handshakeAnswerBytes);
    }

    /** Everything, with what a line takes around each frame. */
    public long lineBytes() {
        return sentBytes + PacedQueue.LINE_OVERHEAD_BYTES * sentFrames;
    }

    /** The live counters, whose gauges are not set. */
    public Counters outbound() {
        return meter.outbound();
    }

    public Counters inbound() {
        return meter.inbound();
    }

    Node node() {
        return node;
    }

    long sentFrames() {
        return sentFrames;
    }

    void startCounting() {
        sentBytes = 0;
        sentFrames = 0;
        handshakeAnswerBytes = answerBytes();
    }

    private long answerBytes() {
        return meter.inbound().get(Counter.CONTROL_BYTES_SENT);
    }

    private void transmit(Frame frame) {
        if (!Greetings.isGreeting(frame)) {
            sentBytes += Ethernet.padded(frame.length());
            sentFrames++;
            wan.accept(frame);
        }
    }
}
