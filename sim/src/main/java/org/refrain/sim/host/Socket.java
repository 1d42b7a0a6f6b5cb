package org.refrain.sim.host;

import java.util.function.Consumer;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** One host's end of a conversation. It writes the headers up to the ports, and drops what arrives damaged. */
final class Socket {
    private static final int DONT_FRAGMENT = 0x4000;
    private static final int TIME_TO_LIVE = 64;

    private final Route route;
    private final int clientPort;
    private final Frame frame;
    private int identification;

    /** For ICMP, both ports are the echo identifier. */
    Socket(Route route, int protocol, int port, int peerPort) {
        this.route = route;
        clientPort = Math.max(port, peerPort);
        identification = route.testbed.random.nextInt();
        frame = new Frame(Packets.IP + route.mtu);
        byte[] bytes = frame.bytes();
        Ethernet.putAddresses(bytes, route.to.mac(route.competing), route.from.mac(route.competing));
        Bytes.put16(bytes, Ethernet.ADDRESSES_BYTES, Ethernet.IPV4);
        Bytes.put16(bytes, Packets.IP, Packets.VERSION_AND_LENGTH << 8 | route.dscp << 2);
        Bytes.put32(bytes, Packets.IDENTIFICATION + 2, DONT_FRAGMENT << 16 | TIME_TO_LIVE << 8 | protocol);
        Bytes.put32(bytes, Packets.SOURCE, route.from.address(route.competing));
        Bytes.put32(bytes, Packets.DESTINATION, route.to.address(route.competing));
        if (protocol == Packets.ICMP) {
            Bytes.put16(bytes, Packets.ECHO_IDENTIFIER, port);
        } else {
            Bytes.put32(bytes, Packets.TRANSPORT, port << 16 | peerPort);
        }
    }

    void listen(Consumer<byte[]> receiver) {
        route.from.bind(clientPort, arrived -> {
            if (Ethernet.destination(arrived) == route.from.mac(route.competing) && Packets.isIntact(arrived)) {
                receiver.accept(arrived.bytes());
            }
        });
    }

    /** The next frame, for the caller to write from the ports on. */
    byte[] bytes() {
        return frame.bytes();
    }

    void send(int end) {
        Bytes.put16(bytes(), Packets.TOTAL_LENGTH, end - Packets.IP);
        Bytes.put16(bytes(), Packets.IDENTIFICATION, identification++);
        Packets.fillChecksums(bytes());
        route.from.transmit(frame.setLength(end), route.competing);
    }
}
