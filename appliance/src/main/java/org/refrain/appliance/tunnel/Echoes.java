package org.refrain.appliance.tunnel;

import java.util.List;
import java.util.Optional;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.netlink.Addressing;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.common.Failure;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/** Notices a tunnel that is routed or bridged through itself. */
public final class Echoes {
    private static final int IPV6_HEADER_BYTES = 40;
    private static final int PORTS_BYTES = 4;

    private Echoes() {}

    /** Whether the frame holds a datagram from this UDP port to the peer. */
    public static boolean isEcho(Frame frame, int ownPort, Endpoint peer) {
        byte[] bytes = frame.bytes();
        int ip = Ethernet.typeOffset(frame) + Short.BYTES;
        boolean v4 = peer.address().isV4();
        if (ip + IPV6_HEADER_BYTES + PORTS_BYTES > frame.length()
                || ip < Ethernet.HEADER_BYTES
                || Bytes.u16(bytes, ip - Short.BYTES) != (v4 ? Ethernet.IPV4 : Ethernet.IPV6)) {
            return false;
        }
        // The socket sets no IP options.
        int udp = ip + (v4 ? 20 : IPV6_HEADER_BYTES);
        return Bytes.u8(bytes, ip + (v4 ? 9 : 6)) == Layout.UDP
                && Bytes.i32(bytes, udp) == (ownPort << Short.SIZE | peer.port())
                && peer.address().isAt(bytes, ip + (v4 ? 16 : 24));
    }

    /** The first of a peer's addresses, if the kernel would send by this interface whichever of them were tried. */
    public static Optional<Endpoint> cutOffBy(Device port, List<Endpoint> addresses) {
        return addresses.stream().allMatch(peer -> isRoutedThrough(port, peer))
                ? addresses.stream().findFirst()
                : Optional.empty();
    }

    private static boolean isRoutedThrough(Device port, Endpoint peer) {
        return Addressing.interfaceTowards(peer.address().bytes()).stream().anyMatch(index -> index == port.index());
    }

    public static Failure describe(String port, Endpoint peer) {
        return new Failure(
                "the way to the peer " + peer.address() + " leads through " + port + ", which is the tunnel itself",
                "give --address a network that the peer's address is not in, or add a route: ip route add "
                        + peer.address() + " via GATEWAY");
    }
}
