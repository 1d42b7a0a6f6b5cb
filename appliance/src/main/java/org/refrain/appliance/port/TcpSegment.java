package org.refrain.appliance.port;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;
import org.refrain.common.segment.InternetChecksum;

/** A view of the plainest TCP frames: no tag, no tunnel, no IP options and no padding. Reused for each frame. */
final class TcpSegment {
    static final int IP = Ethernet.HEADER_BYTES;
    static final int MAX_HEADER_BYTES = IP + 40 + 60;

    // Offsets in the TCP header.
    static final int SEQUENCE = 4;
    static final int FLAGS = 13;
    static final int CHECKSUM = 16;

    // Offsets in the frame.
    static final int IPV4_LENGTH = IP + 2;
    static final int IPV4_IDENTIFICATION = IP + 4;
    static final int IPV4_CHECKSUM = IP + 10;
    static final int IPV6_LENGTH = IP + 4;

    private static final int IPV4_END = IP + 20;
    private static final int IPV6_END = IP + 40;
    private static final int MIN_TCP_BYTES = 20;

    private byte[] bytes = new byte[0];
    private int end;
    private int tcp;
    private int payload;

    /** Returns whether the frame is of that kind. */
    boolean wrap(Frame frame) {
        bytes = frame.bytes();
        end = frame.length();
        if (end < IPV4_END + MIN_TCP_BYTES) {
            return false;
        }
        int type = Bytes.u16(bytes, Ethernet.ADDRESSES_BYTES);
        tcp = type == Ethernet.IPV4 ? IPV4_END : IPV6_END;
        boolean plain = type == Ethernet.IPV4 ? isPlainIpv4() : type == Ethernet.IPV6 && isPlainIpv6();
        if (!plain || tcp + MIN_TCP_BYTES > end) {
            return false;
        }
        payload = tcp + (Bytes.u8(bytes, tcp + 12) >> 4) * 4;
        return payload >= tcp + MIN_TCP_BYTES && payload <= end;
    }

    boolean isIpv4() {
        return tcp == IPV4_END;
    }

    int tcpStart() {
        return tcp;
    }

    int payloadStart() {
        return payload;
    }

    int payloadLength() {
        return end - payload;
    }

    int flags() {
        return Bytes.u8(bytes, tcp + FLAGS);
    }

    int sequence() {
        return Bytes.i32(bytes, tcp + SEQUENCE);
    }

    /** Zero in IPv6. */
    int identification() {
        return isIpv4() ? Bytes.u16(bytes, IPV4_IDENTIFICATION) : 0;
    }

    /** Equal for both directions of a connection, and never zero. */
    long connection() {
        int addressBytes = isIpv4() ? 4 : 16;
        long key = 0;
        for (int side = 0; side < 2; side++) {
            long endpoint = Bytes.u16(bytes, tcp + 2 * side);
            for (int at = tcp - (2 - side) * addressBytes; at < tcp - (1 - side) * addressBytes; at += Integer.BYTES) {
                endpoint = Long.rotateLeft(
                        (endpoint << 32 ^ endpoint ^ Bytes.i32(bytes, at)) * 0x9E37_79B9_7F4A_7C15L, 31);
            }
            key += endpoint;
        }
        return key | 1;
    }

    /** Whether whoever computes the checksums anew must come to these bytes. Zero has two forms, so it never counts. */
    boolean hasReproducibleChecksums() {
        long pseudoHeader = InternetChecksum.pseudoHeader(bytes, IP, Layout.TCP, tcp, end);
        return (!isIpv4() || isReproducible(IPV4_CHECKSUM, InternetChecksum.sum(bytes, IP, tcp)))
                && isReproducible(tcp + CHECKSUM, pseudoHeader + InternetChecksum.sum(bytes, tcp, end));
    }

    private boolean isReproducible(int field, long sum) {
        return InternetChecksum.fold(sum) == 0xFFFF && Bytes.u16(bytes, field) % 0xFFFF != 0;
    }

    private boolean isPlainIpv4() {
        boolean whole = (Bytes.u16(bytes, IP + 6) & 0x3FFF) == 0 && Bytes.u16(bytes, IPV4_LENGTH) == end - IP;
        return bytes[IP] == 0x45 && bytes[IP + 9] == Layout.TCP && whole;
    }

    private boolean isPlainIpv6() {
        return bytes[IP] >> 4 == 6 && bytes[IP + 6] == Layout.TCP && Bytes.u16(bytes, IPV6_LENGTH) == end - IPV6_END;
    }
}
