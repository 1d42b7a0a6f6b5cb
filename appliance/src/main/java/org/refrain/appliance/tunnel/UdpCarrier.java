package org.refrain.appliance.tunnel;

import java.util.function.Function;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wire.ControlFrame;
import org.refrain.link.secure.ChannelOwner;
import org.refrain.link.secure.SecureChannel;
import org.refrain.link.secure.Verdict;

/**
 * Takes one node's WAN frames to its peer and back, as sealed datagrams. Their Ethernet header says nothing, so it is
 * left behind and made up again. Many carriers may share one sender, on its thread.
 */
public final class UdpCarrier implements FrameSink {
    /** How the node must call itself, and what it will see as its peer. */
    public static final long OWN_ADDRESS = 0x02_52_46_4E_00_01L;

    private static final long PEER_ADDRESS = OWN_ADDRESS + 1;

    private final SecureChannel<Endpoint> channel;
    private final UdpSender sender;
    private final int etherType;
    private final Counters outbound;
    private final Counters inbound;
    private final Frame received = new Frame(Ethernet.HEADER_BYTES + SecureChannel.MAX_PAYLOAD_BYTES);
    private boolean hasReceived;
    private long sentBytes;
    private long receivedBytes;

    public UdpCarrier(
            Function<ChannelOwner<Endpoint>, SecureChannel<Endpoint>> newChannel,
            UdpSender sender,
            int etherType,
            Counters outbound,
            Counters inbound) {
        this.sender = sender;
        this.etherType = etherType;
        this.outbound = outbound;
        this.inbound = inbound;
        channel = newChannel.apply(new Owner());
    }

    public SecureChannel<Endpoint> channel() {
        return channel;
    }

    /** A frame that finds no session is lost, as on any link. */
    @Override
    public void accept(Frame frame) {
        int length = frame.length() - Ethernet.HEADER_BYTES;
        if (length <= SecureChannel.MAX_PAYLOAD_BYTES
                && Bytes.u16(frame.bytes(), Ethernet.ADDRESSES_BYTES) == etherType) {
            channel.send(frame.bytes(), Ethernet.HEADER_BYTES, length, System.nanoTime());
        } else {
            outbound.increment(Counter.DROP_TOO_LONG);
        }
    }

    /** If the datagram holds a frame, the node gets it. */
    public Verdict onDatagram(byte[] datagram, int length, Endpoint from, FrameSink node, long nowNs) {
        hasReceived = false;
        Verdict verdict = channel.onDatagram(datagram, length, from, nowNs);
        if (verdict != Verdict.ACCEPTED) {
            inbound.increment(Counter.DATAGRAMS_REFUSED);
            return verdict;
        }
        receivedBytes += from.headerBytes() + length;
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

    /** All that a carrier bills: IP packets, handshakes and keepalives included. */
    public long sentBytes() {
        return sentBytes;
    }

    public long receivedBytes() {
        return receivedBytes;
    }

    private final class Owner implements ChannelOwner<Endpoint> {
        @Override
        public void transmit(byte[] datagram, int length, Endpoint to) {
            sentBytes += to.headerBytes() + length;
            sender.send(datagram, length, to, outbound);
        }

        @Override
        public void deliver(byte[] payload, int length) {
            Ethernet.putAddresses(received.bytes(), ControlFrame.DESTINATION, PEER_ADDRESS);
            Bytes.put16(received.bytes(), Ethernet.ADDRESSES_BYTES, etherType);
            System.arraycopy(payload, 0, received.bytes(), Ethernet.HEADER_BYTES, length);
            received.setLength(Ethernet.HEADER_BYTES + length);
            hasReceived = true;
        }
    }
}
