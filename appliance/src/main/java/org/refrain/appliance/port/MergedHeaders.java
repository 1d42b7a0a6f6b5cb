package org.refrain.appliance.port;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.HeaderStack;
import org.refrain.common.segment.HeaderStack.Kind;

/**
 * Finds the headers of a merged frame that lead to the one at which the kernel says it is cut. Like the kernel, it
 * takes what lies between a tunnel's UDP or GRE header and the inner IP header as bytes to copy, so it knows no ports.
 */
final class MergedHeaders {
    /** Some NICs merge frames and vouch for the checksum, so that the kernel names no place. */
    static final int UNSTATED = -1;

    private static final int PPPOE = 0x8864;
    private static final int IPV4_IN_IP = 4;
    private static final int IPV6_IN_IP = 41;
    private static final int GRE = 47;
    private static final int GRE_SEQUENCE = 0x10;
    /** Geneve's options end within 260 bytes, and an Ethernet header follows. */
    private static final int MAX_TUNNEL_HEADER_BYTES = 512;

    private final HeaderStack stack = new HeaderStack();
    private byte[] bytes = new byte[0];
    private int end;
    private int wantedProtocol;
    private int wantedOffset;
    private int ip;
    private int protocol;
    private int transport;

    HeaderStack stack() {
        return stack;
    }

    /** The innermost IP header. */
    int ip() {
        return ip;
    }

    int transport() {
        return transport;
    }

    /** Returns whether the headers lead to that protocol at that offset. */
    boolean find(Frame frame, int transportProtocol, int transportOffset) {
        bytes = frame.bytes();
        end = frame.length();
        wantedProtocol = transportProtocol;
        wantedOffset = transportOffset;
        stack.clear();
        int typeAt = Ethernet.typeOffset(frame);
        if (typeAt < 0) {
            return false;
        }
        int type = Bytes.u16(bytes, typeAt);
        if (type == PPPOE) {
            stack.add(Kind.PPPOE, typeAt + 2);
        }
        boolean bareIp = type == Ethernet.IPV4 || type == Ethernet.IPV6;
        return bareIp ? followIp(typeAt + 2) : findInnerIp(typeAt + 2);
    }

    private boolean followIp(int at) {
        // Room for this header, a tunnel's, the inner IP header and the inner UDP header.
        if (stack.size() + 4 > HeaderStack.CAPACITY || !readIp(at)) {
            return false;
        }
        addIp();
        if (isWanted()) {
            return true;
        }
        if (protocol == Layout.UDP) {
            stack.add(Kind.UDP, transport);
            return findInnerIp(transport + 8);
        }
        if (protocol == GRE) {
            stack.add(Kind.GRE, transport);
            int flags = Bytes.u8(bytes, transport);
            return (flags & GRE_SEQUENCE) == 0 && findInnerIp(transport + 4 + 4 * Integer.bitCount(flags >> 4));
        }
        return (protocol == IPV4_IN_IP || protocol == IPV6_IN_IP) && followIp(transport);
    }

    /** It is the one that states the rest of the frame as its length, and ends where the wanted header starts. */
    private boolean findInnerIp(int from) {
        for (int at = from; at <= from + MAX_TUNNEL_HEADER_BYTES; at++) {
            if (readIp(at) && isWanted() && statesRestOfFrame()) {
                addIp();
                return true;
            }
        }
        return false;
    }

    private boolean isWanted() {
        return protocol == wantedProtocol && (wantedOffset == UNSTATED || transport == wantedOffset);
    }

    private boolean statesRestOfFrame() {
        int rest = isIpv4() ? end - ip : end - ip - 40;
        int stated = Bytes.u16(bytes, isIpv4() ? ip + 2 : ip + 4);
        return stated == rest || (stated == 0 && rest > 0xFFFF);
    }

    /** Returns whether an IP header lies there, with at least eight bytes after it. */
    private boolean readIp(int at) {
        if (at + 28 > end) {
            return false;
        }
        ip = at;
        if (isIpv4()) {
            protocol = Bytes.u8(bytes, at + 9);
            transport = at + (bytes[at] & 0xF) * 4;
            return transport >= at + 20 && transport + 8 <= end;
        }
        if (bytes[at] >> 4 != 6) {
            return false;
        }
        protocol = Bytes.u8(bytes, at + 6);
        transport = at + 40;
        // Hop-by-hop, routing and destination options are all that Linux segments across.
        while ((protocol == 0 || protocol == 43 || protocol == 60) && transport + 8 <= end) {
            protocol = Bytes.u8(bytes, transport);
            transport += (Bytes.u8(bytes, transport + 1) + 1) * 8;
        }
        return transport + 8 <= end;
    }

    private void addIp() {
        stack.add(isIpv4() ? Kind.IPV4 : Kind.IPV6, ip);
    }

    private boolean isIpv4() {
        return bytes[ip] >> 4 == 4;
    }
}
