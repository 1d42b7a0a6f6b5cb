package org.refrain.bench.hub;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.refrain.appliance.tunnel.UdpCarrier;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.IpAddress;
import org.refrain.appliance.udp.UdpReceiver;
import org.refrain.appliance.udp.UdpSender;
import org.refrain.appliance.udp.UdpSocket;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.wan.WanMeter;
import org.refrain.lab.Frames;
import org.refrain.lab.Payloads;
import org.refrain.lab.Tunnel;
import org.refrain.link.secure.Initiator;
import org.refrain.node.Node;
import org.refrain.node.NodeSettings;
import org.refrain.node.Surroundings;

/**
 * A real channel and a real node on a socket of their own, with a made-up host in place of a device. The host trades
 * frames with the next spoke's, through the hub's bridge. Every other payload is a repeat.
 */
final class SimulatedSpoke implements AutoCloseable {
    static final long DICTIONARY_BYTES = 8 << 20;
    static final int FRAME_BYTES = 1250;

    private static final int PAYLOAD_BYTES = FRAME_BYTES - Frames.UDP_HEADERS_BYTES;
    private static final long FRAME_GAP_NS = 50 * Moment.MILLISECOND;
    private static final long FIRST_HOST = 0x02_53_49_4D_00_00L;
    private static final Endpoint HUB = new Endpoint(IpAddress.ofV4(0x7F00_0001), Tunnel.PORT, 0, IpAddress.ANY);

    final AtomicLong sent = new AtomicLong();
    final AtomicLong arrived = new AtomicLong();

    private final int number;
    private final UdpSocket socket = UdpSocket.calling();
    private final UdpSender sender = new UdpSender(socket);
    private final UdpReceiver receiver = new UdpReceiver(socket);
    private final UdpCarrier carrier;
    private final Node node;
    private long nextFrameNs;
    private long dueNs;

    /** The socket is opened in the calling thread's namespace. */
    SimulatedSpoke(int number, SharedKey key) throws IOException {
        this.number = number;
        SecureRandom random = new SecureRandom();
        long nowNs = System.nanoTime();
        nextFrameNs = nowNs + random.nextLong(FRAME_GAP_NS);
        dueNs = nowNs;
        WanMeter meter = new WanMeter(this::sendToHub);
        carrier = new UdpCarrier(
                owner -> new Initiator<>(key, () -> HUB, Initiator.DEFAULT_KEEPALIVE_SECONDS, random, owner, nowNs),
                sender,
                LinkSettings.DEFAULT_ETHER_TYPE,
                meter.outbound(),
                meter.inbound());
        LinkSettings link = UdpCarrier.linkSettings(LinkSettings.DEFAULT_ETHER_TYPE, false);
        node = new Node(
                new NodeSettings(link, Encoding.defaultFor(Scheme.MATCH), 0)
                        .through(UdpCarrier.path(Endpoint.IPV4_HEADER_BYTES)),
                new Surroundings(
                        this::check,
                        meter,
                        () -> Dictionary.inMemory(DICTIONARY_BYTES),
                        () -> Dictionary.inMemory(DICTIONARY_BYTES),
                        random,
                        // Training models for them all would stall the one thread.
                        training -> {}));
    }

    int descriptor() {
        return socket.descriptor();
    }

    void receive() {
        long nowNs = System.nanoTime();
        receiver.receive((datagram, length, from) ->
                carrier.onDatagram(datagram, length, from, frame -> node.onWanFrame(frame, nowNs), nowNs));
        dueNs = nowNs;
    }

    /** Returns when it next wants this call. */
    long tick(boolean talking, long nowNs) {
        if (nowNs >= nextFrameNs) {
            nextFrameNs += (nowNs - nextFrameNs) / FRAME_GAP_NS * FRAME_GAP_NS + FRAME_GAP_NS;
            if (talking) {
                node.onLanFrame(Frame.copyOf(frameOf(number, sent.getAndIncrement())), nowNs);
                dueNs = nowNs;
            }
        }
        if (nowNs >= dueNs) {
            dueNs = Math.min(node.onTick(nowNs), carrier.onTick(nowNs));
            sender.flush();
        }
        return Math.min(dueNs, nextFrameNs);
    }

    private static byte[] frameOf(int from, long serial) {
        byte[] payload = Payloads.random((long) from << Integer.SIZE | serial / 2, PAYLOAD_BYTES);
        Bytes.put64(payload, 0, serial);
        byte[] frame = Frames.udp(payload);
        Ethernet.putAddresses(frame, FIRST_HOST + (from ^ 1), FIRST_HOST + from);
        return frame;
    }

    private void check(Frame frame) {
        if (Ethernet.destination(frame) == FIRST_HOST + number) {
            byte[] expected = frameOf(number ^ 1, Bytes.i64(frame.bytes(), Frames.UDP_HEADERS_BYTES));
            if (!Arrays.equals(expected, 0, expected.length, frame.bytes(), 0, frame.length())) {
                throw new IllegalStateException("spoke " + number + " got a wrong frame");
            }
            arrived.incrementAndGet();
        }
    }

    private void sendToHub(Frame frame) {
        carrier.accept(frame);
    }

    @Override
    public void close() {
        try (socket;
                sender;
                receiver) {
            node.close();
        }
    }
}
