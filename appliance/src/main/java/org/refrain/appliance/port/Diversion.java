package org.refrain.appliance.port;

import org.refrain.common.frame.Ethernet;

/**
 * Which frames take the slower way through the {@link OffloadTap}: those above the MTU, and UDP whose checksum is
 * unfinished, which may be several short datagrams in one. Only the kernel knows where such frames are to be cut, and
 * pcap does not pass that on.
 */
final class Diversion {
    private Diversion() {}

    /**
     * A pcap filter. The kernel has taken off the outer VLAN tag by the time it runs. It tests lengths first, because
     * a filter that reads past the end of a frame drops it.
     */
    static String filter(int mtu) {
        return "len > " + (mtu + Ethernet.HEADER_BYTES)
                + " or (len >= 42 and ip proto 17 and len >= 22 + (ip[0] & 15) * 4 and "
                + unfinished("ip", 12, 20, "udp[4:2]", "udp[6:2]") + ")"
                + " or (len >= 62 and ip6 and ip6[6] = 17 and " + unfinished("ip6", 8, 40, "ip6[44:2]", "ip6[46:2]")
                + ")";
    }

    /** An unfinished checksum is the ones' complement sum of the addresses, the protocol and the length. */
    private static String unfinished(
            String header, int addressesStart, int addressesEnd, String length, String checksum) {
        StringBuilder sum = new StringBuilder("17 + " + length);
        for (int at = addressesStart; at < addressesEnd; at += 2) {
            sum.append(" + ").append(header).append('[').append(at).append(":2]");
        }
        return "(" + sum + " + 65535 - " + checksum + ") % 65535 = 0";
    }
}
