package org.refrain.common.frame;

import org.refrain.common.Internal;
import org.refrain.common.segment.HeaderStack;
import org.refrain.common.segment.HeaderStack.Kind;

/**
 * Finds the payload of a frame. Both ends must find the same one, so these rules are part of the protocol. One instance
 * is reused from frame to frame.
 */
public final class Layout {
    public static final int TCP = 6;
    public static final int UDP = 17;

    private static final int FRAGMENT = 44;
    private static final int GRE = 47;
    private static final int BRIDGED_ETHERNET = 0x6558;

    private final HeaderStack headers = new HeaderStack();
    private byte[] bytes = new byte[0];
    private boolean anyProtocol;
    private boolean zeroLengthMeansAll;
    private int start;
    private int end;
    private int ipOffset;
    private int protocol;
    private int transportOffset;

    /**
     * Returns whether the frame is well formed and has a payload, possibly an empty one.
     *
     * @param anyProtocol also look inside tunnels, and take whatever follows the last known header as the payload
     */
    public boolean parse(Frame frame, boolean anyProtocol) {
        return parse(frame, anyProtocol, false);
    }

    /** As {@link #parse}, for a frame that was left to a NIC to segment and may state an IP length of zero. */
    boolean parseUnsegmented(Frame frame) {
        // If a tunnel's contents end early, the frame is a train of datagrams, to be cut at the outer header.
        return parse(frame, true, true) && (end == frame.length() || parse(frame, false, true));
    }

    public int payloadStart() {
        return start;
    }

    /** Padding and trailers follow from here. */
    public int payloadEnd() {
        return end;
    }

    public int payloadLength() {
        return end - start;
    }

    /** The innermost IP header, or -1. */
    @Internal
    public int ipOffset() {
        return ipOffset;
    }

    /** 4, 6, or 0 without an IP header. */
    int ipVersion() {
        return ipOffset < 0 ? 0 : Bytes.u8(bytes, ipOffset) >> 4;
    }

    /** What the innermost IP header carries, or -1. */
    public int protocol() {
        return protocol;
    }

    /** The header that follows the innermost IP header, or -1 in a fragment or without IP. */
    public int transportOffset() {
        return transportOffset;
    }

    /** Equal for the frames of one direction of one connection. Also valid after a failed parse. */
    public int flowHash() {
        if (ipOffset < 0) {
            return bytes.length < Ethernet.ADDRESSES_BYTES ? 0 : mix(0, 0, Ethernet.ADDRESSES_BYTES);
        }
        int hash = ipVersion() == 4 ? mix(0, ipOffset + 12, 8) : mix(0, ipOffset + 8, 32);
        return hasPorts() ? mix(hash, transportOffset, 4) : hash;
    }

    /** Whether this is a TCP SYN, after which data is to be expected. */
    public boolean opensConnection() {
        return protocol == TCP && hasPorts() && (bytes[transportOffset + 13] & 0x02) != 0;
    }

    @Internal
    public boolean hasPorts() {
        return (protocol == TCP || protocol == UDP) && transportOffset >= 0 && start > transportOffset;
    }

    HeaderStack headers() {
        return headers;
    }

    private boolean parse(Frame frame, boolean any, boolean unsegmented) {
        bytes = frame.bytes();
        anyProtocol = any;
        zeroLengthMeansAll = unsegmented;
        headers.clear();
        start = 0;
        end = frame.length();
        ipOffset = -1;
        protocol = -1;
        transportOffset = -1;
        return ethernet(0);
    }

    // Each method below returns false, and leaves the payload as it was, if its own header is malformed. A tunnel
    // with malformed contents is then still a frame with a payload.

    private boolean ethernet(int at) {
        int type = Ethernet.typeOffset(bytes, at, end);
        return type >= 0 && network(Bytes.u16(bytes, type), type + 2);
    }

    private boolean network(int type, int at) {
        // Each call records at most three headers before the next one.
        if (headers.size() + 3 > HeaderStack.CAPACITY) {
            return false;
        }
        return switch (type) {
            case Ethernet.IPV4 -> ipv4(at);
            case Ethernet.IPV6 -> ipv6(at);
            case 0x8847, 0x8848 -> anyProtocol && mpls(at);
            case 0x8864 -> anyProtocol && pppoe(at);
            default -> opaque(at);
        };
    }

    private boolean opaque(int at) {
        start = at;
        return anyProtocol;
    }

    private boolean ipByVersion(int at) {
        return at < end && network(Bytes.u8(bytes, at) >> 4 == 4 ? Ethernet.IPV4 : Ethernet.IPV6, at);
    }

    private boolean ipv4(int at) {
        if (at + 20 > end || Bytes.u8(bytes, at) >> 4 != 4) {
            return false;
        }
        int next = at + (bytes[at] & 0xF) * 4;
        int packetEnd = statedEnd(at, Bytes.u16(bytes, at + 2));
        if (next < at + 20 || next > packetEnd || packetEnd > end) {
            return false;
        }
        enterIp(Kind.IPV4, at, packetEnd, Bytes.u8(bytes, at + 9));
        boolean fragment = (Bytes.u16(bytes, at + 6) & 0x3FFF) != 0;
        return fragment ? opaque(next) : transport(next);
    }

    private boolean ipv6(int at) {
        if (at + 40 > end || Bytes.u8(bytes, at) >> 4 != 6) {
            return false;
        }
        int packetEnd = statedEnd(at + 40, Bytes.u16(bytes, at + 4));
        int type = Bytes.u8(bytes, at + 6);
        int next = at + 40;
        while (isExtension(type) && next + 8 <= end) {
            int units = Bytes.u8(bytes, next + 1);
            int length = type == 51 ? (units + 2) * 4 : (units + 1) * 8;
            type = Bytes.u8(bytes, next);
            next += length;
        }
        if (isExtension(type) || next > packetEnd || packetEnd > end) {
            return false;
        }
        enterIp(Kind.IPV6, at, packetEnd, type);
        return type == FRAGMENT ? opaque(Math.min(next + 8, end)) : transport(next);
    }

    private static boolean isExtension(int type) {
        return type == 0 || type == 43 || type == 51 || type == 60 || type == 135;
    }

    private int statedEnd(int from, int length) {
        return length == 0 && zeroLengthMeansAll ? end : from + length;
    }

    private void enterIp(Kind header, int at, int packetEnd, int carried) {
        headers.add(header, at);
        ipOffset = at;
        end = packetEnd;
        protocol = carried;
        transportOffset = -1;
        start = at;
    }

    private boolean transport(int at) {
        transportOffset = at;
        boolean understood = switch (protocol) {
            case TCP -> tcp(at);
            case UDP -> udp(at);
            case GRE -> anyProtocol && gre(at);
            case 4, 41 -> anyProtocol && ipByVersion(at);
            default -> false;
        };
        return understood || opaque(at);
    }

    private boolean tcp(int at) {
        int length = at + 20 > end ? 0 : (Bytes.u8(bytes, at + 12) >> 4) * 4;
        if (length < 20 || at + length > end) {
            return false;
        }
        start = at + length;
        return true;
    }

    private boolean udp(int at) {
        int datagramEnd = at + 8 > end ? 0 : statedEnd(at, Bytes.u16(bytes, at + 4));
        if (datagramEnd < at + 8 || datagramEnd > end) {
            return false;
        }
        headers.add(Kind.UDP, at);
        start = at + 8;
        end = datagramEnd;
        if (anyProtocol && start + 8 <= end) {
            switch (Bytes.u16(bytes, at + 2)) {
                case 4789, 8472 -> ethernet(start + 8); // VXLAN
                case 6081 -> ethernet(start + 8 + (bytes[start] & 0x3F) * 4); // Geneve
                case 2152 -> gtp(start);
                default -> {}
            }
        }
        return true;
    }

    private boolean gre(int at) {
        if (at + 4 > end || (Bytes.u16(bytes, at) & 0x4FFF) != 0) {
            return false;
        }
        int next = at + 4 + 4 * Integer.bitCount(Bytes.u8(bytes, at));
        int type = Bytes.u16(bytes, at + 2);
        headers.add(Kind.GRE, at);
        return next <= end && (type == BRIDGED_ETHERNET ? ethernet(next) : network(type, next));
    }

    private void gtp(int at) {
        int flags = Bytes.u8(bytes, at);
        if (flags >> 4 != 3 || Bytes.u8(bytes, at + 1) != 0xFF) {
            return;
        }
        int next = at + ((flags & 7) == 0 ? 8 : 12);
        while ((flags & 4) != 0 && next < end && bytes[next - 1] != 0 && bytes[next] != 0) {
            next += Bytes.u8(bytes, next) * 4;
        }
        headers.add(Kind.GTP, at);
        ipByVersion(next);
    }

    private boolean mpls(int at) {
        int next = at + 4;
        while (next <= end && (bytes[next - 2] & 1) == 0) {
            next += 4;
        }
        return next <= end && (ipByVersion(next) || opaque(next));
    }

    private boolean pppoe(int at) {
        if (at + 8 > end) {
            return false;
        }
        headers.add(Kind.PPPOE, at);
        int carried = Bytes.u16(bytes, at + 6);
        return ((carried == 0x21 || carried == 0x57) && ipByVersion(at + 8)) || opaque(at + 8);
    }

    private int mix(int seed, int from, int length) {
        int hash = seed;
        for (int at = from; at < from + length; at += 4) {
            hash = Integer.rotateLeft((hash ^ Bytes.i32(bytes, at)) * 0x9E3779B1, 15);
        }
        return hash;
    }
}
