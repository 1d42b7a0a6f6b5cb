package org.refrain.appliance.tunnel;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.refrain.appliance.status.WanTotals;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.ControlFrame;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.Responder;
import org.refrain.link.secure.SecureChannel;
import org.refrain.link.secure.Verdict;
import org.refrain.node.NodeSettings;

/**
 * Takes one node's WAN frames to its peer and back, as sealed datagrams. Their Ethernet header says nothing, so it is
 * left behind and made up again. Many carriers may share one sender, on its thread.
 */
public final class UdpCarrier implements FrameSink {
    private static final long RESPONDER_ADDRESS = 0x02_52_46_4E_00_01L;
    private static final long INITIATOR_ADDRESS = 0x02_52_46_4E_00_02L;
    private static final int MAX_PACKET_BYTES = 1500;

    private final SecureChannel<Endpoint> channel;
    private final UdpSender sender;
    private final Counters outbound;
    private final Counters inbound;
    private final Frame received = new Frame(Ethernet.HEADER_BYTES + SecureChannel.MAX_PAYLOAD_BYTES);
    private boolean hasReceived;
    private final AtomicLong sentBytes = new AtomicLong();
    private final AtomicLong receivedBytes = new AtomicLong();

    public UdpCarrier(
            Function<ChannelOwner<Endpoint>, SecureChannel<Endpoint>> newChannel,
            UdpSender sender,
            int etherType,
            Counters outbound,
            Counters inbound) {
        this.sender = sender;
        this.outbound = outbound;
        this.inbound = inbound;
        channel = newChannel.apply(new Owner());
        long peer = channel instanceof Responder ? INITIATOR_ADDRESS : RESPONDER_ADDRESS;
        Ethernet.putAddresses(received.bytes(), ControlFrame.DESTINATION, peer);
        Bytes.put16(received.bytes(), Ethernet.ADDRESSES_BYTES, etherType);
    }

    /** How a node must appear on this carrier. It gets no key, since all that it sends is sealed here. */
    public static LinkSettings linkSettings(int etherType, boolean listens) {
        return new LinkSettings(
                Role.BRIDGE, etherType, listens ? RESPONDER_ADDRESS : INITIATOR_ADDRESS, LinkSettings.MIN_MTU, null);
    }

    /** What a node must know of this carrier. Should the peer turn to the other family, probing finds the size anew. */
    public static NodeSettings.Tunnel path(int ipAndUdpBytes) {
        int overheadBytes = ipAndUdpBytes + SecureChannel.OVERHEAD_BYTES;
        return new NodeSettings.Tunnel(MAX_PACKET_BYTES - overheadBytes, Ethernet.HEADER_BYTES + overheadBytes);
    }

    public SecureChannel<Endpoint> channel() {
        return channel;
    }

    /** A frame that finds no session is lost, as on any link. */
    @Override
    public void accept(Frame frame) {
        channel.send(frame.bytes(), Ethernet.HEADER_BYTES, frame.length() - Ethernet.HEADER_BYTES, System.nanoTime());
    }

    /** If the datagram holds a frame, the node gets it. */
    public Verdict onDatagram(byte[] datagram, int length, Endpoint from, FrameSink node, long nowNs) {
        hasReceived = false;
        Verdict verdict = channel.onDatagram(datagram, length, from, nowNs);
        if (verdict != Verdict.ACCEPTED) {
            inbound.increment(Counter.DATAGRAMS_REFUSED);
            return verdict;
        }
        receivedBytes.addAndGet((long) from.headerBytes() + length);
        if (hasReceived) {
            node.accept(received);
        }
        return verdict;
    }

    /** Returns when it next wants this call. */
    public long onTick(long nowNs) {
        if (nowNs >= channel.nextDeadlineNs()) {
            channel.tick(nowNs);
        }
        return channel.nextDeadlineNs();
    }

    /** The IP packets to and from the peer, with handshakes and keepalives. For any thread. */
    public WanTotals totals() {
        return new WanTotals(WanTotals.THIS_RUN, sentBytes.get(), receivedBytes.get());
    }

    private final class Owner implements ChannelOwner<Endpoint> {
        @Override
        public void transmit(byte[] datagram, int length, Endpoint to) {
            sentBytes.addAndGet((long) to.headerBytes() + length);
            sender.send(datagram, length, to, outbound);
        }

        @Override
        public void deliver(byte[] payload, int length) {
            System.arraycopy(payload, 0, received.bytes(), Ethernet.HEADER_BYTES, length);
            received.setLength(Ethernet.HEADER_BYTES + length);
            hasReceived = true;
        }
    }
}
