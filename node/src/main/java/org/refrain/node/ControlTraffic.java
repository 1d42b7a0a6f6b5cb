package org.refrain.node;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/**
 * The frames that devices between the boxes may listen in on or answer: broadcasts, multicast that stays on the segment,
 * and the protocols that find neighbours, hand out addresses, join groups and keep time.
 */
final class ControlTraffic {
    private static final long GROUP_BIT = 0x01_00_00_00_00_00L;
    private static final long IPV4_GROUPS = 0x01_00_5EL;
    private static final long IPV6_GROUPS = 0x33_33L;
    /** The groups 224.0.0.x and 224.0.1.x, and SSDP's. */
    private static final long LAST_LOCAL_IPV4_GROUP = 0x01_00_5E_00_01_FFL;

    private static final long SSDP_GROUP = 0x01_00_5E_7F_FF_FAL;
    private static final int IPV6_SCOPE = 2 + 24 + 1;
    private static final int LINK_LOCAL = 2;
    private static final int IGMP = 2;
    private static final int ICMPV6 = 58;

    private ControlTraffic() {}

    static boolean isGroup(Frame frame) {
        return (Ethernet.destination(frame) & GROUP_BIT) != 0;
    }

    static boolean includes(Frame frame, int typeOffset, Layout layout) {
        return switch (Bytes.u16(frame.bytes(), typeOffset)) {
            case Ethernet.IPV4, Ethernet.IPV6 ->
                isLocalGroup(frame, typeOffset) || isControlOverIp(frame.bytes(), layout);
            // ARP, RARP, slow protocols, PPPoE discovery, 802.1X, LLDP, PTP and Ethernet OAM.
            case 0x0806, 0x8035, 0x8809, 0x8863, 0x888E, 0x88CC, 0x88F7, 0x8902 -> true;
            default -> isGroup(frame);
        };
    }

    private static boolean isLocalGroup(Frame frame, int typeOffset) {
        long destination = Ethernet.destination(frame);
        if (destination >>> 24 == IPV4_GROUPS) {
            return destination <= LAST_LOCAL_IPV4_GROUP || destination == SSDP_GROUP;
        }
        if (destination >>> 32 == IPV6_GROUPS && typeOffset + IPV6_SCOPE < frame.length()) {
            return (frame.bytes()[typeOffset + IPV6_SCOPE] & 0xF) <= LINK_LOCAL;
        }
        return isGroup(frame);
    }

    private static boolean isControlOverIp(byte[] bytes, Layout layout) {
        int header = layout.transportOffset();
        if (header < 0 || header + 4 > layout.payloadEnd()) {
            return false;
        }
        return switch (layout.protocol()) {
            case IGMP -> true;
            case ICMPV6 -> isDiscovery(Bytes.u8(bytes, header));
            case Layout.UDP -> isControlPort(Bytes.u16(bytes, header + 2));
            default -> false;
        };
    }

    /** Multicast listeners, routers, neighbours and redirects. */
    private static boolean isDiscovery(int icmpType) {
        return (icmpType >= 130 && icmpType <= 137) || icmpType == 143;
    }

    /** DHCP, PTP and DHCPv6. */
    private static boolean isControlPort(int port) {
        return port == 67 || port == 68 || port == 319 || port == 320 || port == 546 || port == 547;
    }
}
