package org.refrain.common.flow;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/**
 * Finds a frame's flow and class. A flow is one direction of the innermost connection, within the VLANs, labels,
 * sessions and tunnels around it. Any bytes will do as a frame. One instance is reused from frame to frame.
 */
public final class FlowParser {
    private static final int MAX_LAYERS = 8;
    private static final int MPLS = 0x8847;
    private static final int MPLS_MULTICAST = 0x8848;
    private static final int PPPOE = 0x8864;
    private static final int BRIDGED_ETHERNET = 0x6558;
    private static final int IP_IN_IP = 4;
    private static final int IPV6_IN_IP = 41;
    private static final int GRE = 47;
    private static final int DCCP = 33;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;
    private static final int CONTROL_WORD_BYTES = 4;

    private byte[] bytes = new byte[0];
    private int end;
    private boolean whole;
    private int layers;
    private int hash;
    private boolean hasIp;
    private int dscp;
    private int priority;

    public FlowParser parse(Frame frame) {
        return parse(frame, frame.length(), true);
    }

    /** Looks at the first bytes alone. Frames of one flow agree if they are all cut after the same header. */
    public FlowParser parseHeaders(Frame frame, int headerBytes) {
        return parse(frame, headerBytes, false);
    }

    /** Equal for the frames of a flow, whatever their marks, and for the fragments of a datagram. */
    public int flowHash() {
        return hash;
    }

    /** By the outermost DSCP that is set, since many tunnels do not copy it outward. Without IP, by the priority. */
    public TrafficClass trafficClass() {
        return hasIp ? TrafficClass.ofDscp(dscp) : TrafficClass.ofPriority(priority);
    }

    private FlowParser parse(Frame frame, int length, boolean isWhole) {
        bytes = frame.bytes();
        end = length;
        whole = isWhole;
        layers = 0;
        hash = 0;
        hasIp = false;
        dscp = 0;
        priority = 0;
        ethernet(0);
        return this;
    }

    private void ethernet(int at) {
        int type = typeOffset(at);
        if (type + 2 > end) {
            return;
        }
        for (int tag = at + Ethernet.ADDRESSES_BYTES; tag < type; tag += Ethernet.TAG_BYTES) {
            int control = Bytes.u16(bytes, tag + 2);
            priority = Math.max(priority, control >> 13);
            // VLAN 0 carries a priority alone.
            if ((control & 0xFFF) != 0) {
                mix(control & 0xFFF);
            }
        }
        int etherType = Bytes.u16(bytes, type);
        // A router may change the addresses under an IP flow.
        if (etherType != Ethernet.IPV4 && etherType != Ethernet.IPV6) {
            mix(at, Ethernet.ADDRESSES_BYTES);
        }
        network(etherType, type + 2);
    }

    private int typeOffset(int ethernetAt) {
        int at = ethernetAt + Ethernet.ADDRESSES_BYTES;
        while (at + 2 <= end && isTag(Bytes.u16(bytes, at))) {
            at += Ethernet.TAG_BYTES;
        }
        return at;
    }

    private static boolean isTag(int type) {
        return type == 0x8100 || type == 0x88A8 || type == 0x9100 || type == 0x9200;
    }

    private void network(int type, int at) {
        if (++layers > MAX_LAYERS) {
            return;
        }
        switch (type) {
            case Ethernet.IPV4 -> ipv4(at);
            case Ethernet.IPV6 -> ipv6(at);
            case MPLS, MPLS_MULTICAST -> mpls(at);
            case PPPOE -> pppoe(at);
            case BRIDGED_ETHERNET -> ethernet(at);
            default -> {}
        }
    }

    private void ip(int at) {
        if (at < end) {
            network(version(at) == 4 ? Ethernet.IPV4 : Ethernet.IPV6, at);
        }
    }

    private void ipv4(int at) {
        if (at + 20 > end || version(at) != 4) {
            return;
        }
        onIp(Bytes.u8(bytes, at + 1) >> 2);
        mix(at + 12, 8);
        boolean fragment = (Bytes.u16(bytes, at + 6) & 0x3FFF) != 0;
        if (!fragment) {
            transport(Bytes.u8(bytes, at + 9), at + Math.max(5, bytes[at] & 0xF) * 4);
        }
    }

    /** A fragment header ends the walk like any unknown one, so that no fragment shows ports. */
    private void ipv6(int at) {
        if (at + 40 > end || version(at) != 6) {
            return;
        }
        onIp(Bytes.u16(bytes, at) >> 6 & 0x3F);
        mix(at + 8, 32);
        int type = Bytes.u8(bytes, at + 6);
        int next = at + 40;
        while ((type == 0 || type == 43 || type == 51 || type == 60) && next + 8 <= end) {
            int unitBytes = type == 51 ? 4 : 8;
            type = Bytes.u8(bytes, next);
            next += 8 + unitBytes * Bytes.u8(bytes, next + 1);
        }
        transport(type, next);
    }

    private void onIp(int mark) {
        hasIp = true;
        dscp = dscp == 0 ? mark : dscp;
    }

    private void transport(int protocol, int at) {
        mix(protocol);
        if (at + 4 > end) {
            return;
        }
        switch (protocol) {
            case Layout.TCP, SCTP, DCCP, UDP_LITE -> mix(at, 4);
            case Layout.UDP -> udp(at);
            case GRE -> gre(at);
            case IP_IN_IP, IPV6_IN_IP -> ip(at);
            default -> {}
        }
    }

    private void udp(int at) {
        mix(at, 4);
        int tunnel = at + 8;
        if (tunnel + 8 > end) {
            return;
        }
        switch (Bytes.u16(bytes, at + 2)) {
            case 4789, 8472 -> overlay(tunnel, 0, BRIDGED_ETHERNET);
            case 6081 -> overlay(tunnel, (bytes[tunnel] & 0x3F) * 4, Bytes.u16(bytes, tunnel + 2));
            case 2152 -> gtp(tunnel);
            default -> {}
        }
    }

    /** VXLAN or Geneve. Their ports may carry anything else too, which stays one flow unless it reads as IP. */
    private void overlay(int at, int optionBytes, int type) {
        int inner = at + 8 + optionBytes;
        if (type == BRIDGED_ETHERNET ? isEthernetWithIp(inner) : isIp(inner)) {
            mix(Bytes.i32(bytes, at + 4) >>> 8);
            network(type, inner);
        }
    }

    private void gtp(int at) {
        int flags = Bytes.u8(bytes, at);
        int inner = at + ((flags & 7) == 0 ? 8 : 12);
        while ((flags & 4) != 0 && inner < end && bytes[inner - 1] != 0 && bytes[inner] != 0) {
            inner += 4 * Bytes.u8(bytes, inner);
        }
        if (flags >> 4 == 3 && isIp(inner)) {
            mix(at + 4, 4);
            ip(inner);
        }
    }

    private void gre(int at) {
        int flags = Bytes.u16(bytes, at);
        int inner = at + 4 + 4 * Integer.bitCount(flags);
        if ((flags & 0x4FFF) != 0 || inner > end) {
            return;
        }
        if ((flags & 0x2000) != 0) {
            int key = at + 4 + 4 * (flags >> 15);
            mix(key, 4);
        }
        network(Bytes.u16(bytes, at + 2), inner);
    }

    private void pppoe(int at) {
        if (at + 8 <= end) {
            mix(Bytes.u16(bytes, at + 2));
            switch (Bytes.u16(bytes, at + 6)) {
                case 0x21, 0x57 -> ip(at + 8);
                case 0x281 -> network(MPLS, at + 8);
                default -> {}
            }
        }
    }

    /** Nothing says what follows the labels, and a wrong guess would scatter a flow (RFC 4928): the lengths must fit. */
    private void mpls(int at) {
        int inner = at;
        for (boolean bottom = false; !bottom && inner + 4 <= end; inner += 4) {
            int entry = Bytes.i32(bytes, inner);
            mix(entry >>> 12);
            priority = Math.max(priority, entry >> 9 & 7);
            bottom = (entry & 0x100) != 0;
        }
        if (isEthernetWithIp(inner + CONTROL_WORD_BYTES) && version(inner) == 0) {
            ethernet(inner + CONTROL_WORD_BYTES);
        } else if (isIp(inner)) {
            ip(inner);
        } else if (isEthernetWithIp(inner)) {
            ethernet(inner);
        }
    }

    private boolean isEthernetWithIp(int at) {
        int type = typeOffset(at);
        return isIp(type + 2) && Bytes.u16(bytes, type) == (version(type + 2) == 4 ? Ethernet.IPV4 : Ethernet.IPV6);
    }

    /** Whether a packet starts here and, but for padding, ends with the frame. */
    private boolean isIp(int at) {
        if (at + 20 > end || (version(at) != 4 && version(at) != 6)) {
            return false;
        }
        int length = version(at) == 4 ? Bytes.u16(bytes, at + 2) : 40 + Bytes.u16(bytes, at + 4);
        int padding = end - at - length;
        return !whole || (length >= 20 && padding >= 0 && padding < Ethernet.MIN_FRAME_BYTES);
    }

    private int version(int at) {
        return Bytes.u8(bytes, at) >> 4;
    }

    private void mix(int from, int length) {
        for (int at = from; at < from + length; at += 4) {
            mix(Bytes.i32(bytes, at));
        }
    }

    private void mix(int word) {
        int product = (hash + word + 1) * 0x9E3779B1;
        product = (product ^ product >>> 16) * 0x85EBCA6B;
        hash = product ^ product >>> 13;
    }
}
