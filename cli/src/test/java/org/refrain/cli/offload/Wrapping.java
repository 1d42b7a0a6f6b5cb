package org.refrain.cli.offload;

import static org.refrain.cli.offload.Packets.UDP;
import static org.refrain.cli.offload.Packets.join;

import org.refrain.cli.offload.Packets.Ip;
import org.refrain.lab.Frames;

/** What may lie between the start of a frame and the IP packet that its sender left unfinished. */
enum Wrapping {
    NONE,
    VLAN,
    TWO_VLANS,
    MPLS,
    PPPOE,
    IP_IN_IP,
    GRE,
    ETHERNET_IN_GRE_WITH_CHECKSUM,
    VXLAN_WITHOUT_CHECKSUM,
    GENEVE_WITH_OPTIONS,
    TAGGED_GENEVE_OVER_IPV6_ON_ANOTHER_PORT,
    IP_IN_UDP;

    private static final int GRE_PROTOCOL = 47;

    /** The finished frame of the packet that has this place in its train. */
    byte[] frame(Ip ip, int index, byte[] packet) {
        int type = ip.etherType();
        byte[] plain = Frames.ethernet(type, packet);
        return switch (this) {
            case NONE -> plain;
            case VLAN -> Frames.ethernet(type, packet, Frames.CUSTOMER_TAG | 0xA007);
            case TWO_VLANS -> Frames.ethernet(type, packet, Frames.SERVICE_TAG | 1, Frames.CUSTOMER_TAG | 2);
            case MPLS -> Frames.ethernet(0x8847, join("00010040 00011140", packet));
            case PPPOE ->
                Frames.ethernet(
                        0x8864,
                        join("1100 0001 %04x %04x".formatted(packet.length + 2, ip == Ip.V4 ? 0x21 : 0x57), packet));
            case IP_IN_IP -> overIpv4(index, ip == Ip.V4 ? 4 : 41, packet);
            case GRE -> overIpv4(index, GRE_PROTOCOL, join("0000 %04x".formatted(type), packet));
            case ETHERNET_IN_GRE_WITH_CHECKSUM ->
                overIpv4(index, GRE_PROTOCOL, Packets.greWithKeyAndChecksum(0x6558, plain));
            case VXLAN_WITHOUT_CHECKSUM ->
                overIpv4(index, UDP, Packets.uncheckedUdp(9789, join("08000000 00002a00", plain)));
            case GENEVE_WITH_OPTIONS ->
                overIpv4(index, UDP, Ip.V4.udp(6081, join("0200 6558 00002a00 01020301 45000000", plain)));
            case TAGGED_GENEVE_OVER_IPV6_ON_ANOTHER_PORT ->
                Frames.ethernet(
                        Ip.V6.etherType(),
                        Ip.V6.packet(index, UDP, Ip.V6.udp(7000, join("0000 6558 00002a00", plain))),
                        Frames.CUSTOMER_TAG | 3);
            case IP_IN_UDP -> overIpv4(index, UDP, Ip.V4.udp(5555, packet));
        };
    }

    private static byte[] overIpv4(int index, int protocol, byte[] body) {
        return Frames.ethernet(Ip.V4.etherType(), Ip.V4.packet(index, protocol, body));
    }
}
