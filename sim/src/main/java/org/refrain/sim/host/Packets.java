package org.refrain.sim.host;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The layout of the hosts' frames: untagged Ethernet, IPv4 without options, then TCP, UDP or ICMP. */
final class Packets {
    static final int IP = Ethernet.HEADER_BYTES;
    static final int IP_HEADER_BYTES = 20;
    static final int TRANSPORT = IP + IP_HEADER_BYTES;
    /** Where the payload of UDP or of an ICMP echo starts. */
    static final int DATAGRAM_PAYLOAD = TRANSPORT + 8;

    static final int VERSION_AND_LENGTH = 0x45;
    static final int TOTAL_LENGTH = IP + 2;
    static final int IDENTIFICATION = IP + 4;
    static final int PROTOCOL = IP + 9;
    static final int SOURCE = IP + 12;
    static final int DESTINATION = IP + 16;
    static final int ECHO_IDENTIFIER = TRANSPORT + 4;

    static final int ICMP = 1;
    static final int TCP = 6;
    static final int UDP = 17;

    private static final int IP_CHECKSUM = IP + 10;

    private Packets() {}

    /** The port, or echo identifier, that names a conversation at both ends. Servers' ports are lower. */
    static int clientPort(Frame frame) {
        byte[] bytes = frame.bytes();
        if (frame.length() < DATAGRAM_PAYLOAD) {
            return -1;
        }
        return bytes[PROTOCOL] == ICMP
                ? Bytes.u16(bytes, ECHO_IDENTIFIER)
                : Math.max(Bytes.u16(bytes, TRANSPORT), Bytes.u16(bytes, TRANSPORT + 2));
    }

    /** Where the packet ends and any padding starts. */
    static int end(byte[] bytes) {
        return IP + Bytes.u16(bytes, TOTAL_LENGTH);
    }

    static void fillChecksums(byte[] bytes) {
        Bytes.put16(bytes, IP_CHECKSUM, 0);
        Bytes.put16(bytes, IP_CHECKSUM, ~sum(0, bytes, IP, TRANSPORT));
        int field = TRANSPORT + checksumOffset(bytes[PROTOCOL]);
        Bytes.put16(bytes, field, 0);
        int checksum = ~transportSum(bytes) & 0xFFFF;
        Bytes.put16(bytes, field, checksum == 0 && bytes[PROTOCOL] == UDP ? 0xFFFF : checksum);
    }

    static boolean isIntact(Frame frame) {
        byte[] bytes = frame.bytes();
        return Bytes.u16(bytes, Ethernet.ADDRESSES_BYTES) == Ethernet.IPV4
                && sum(0, bytes, IP, TRANSPORT) == 0xFFFF
                && end(bytes) <= frame.length()
                && transportSum(bytes) == 0xFFFF;
    }

    private static int checksumOffset(int protocol) {
        return switch (protocol) {
            case TCP -> 16;
            case UDP -> 6;
            default -> 2;
        };
    }

    private static int transportSum(byte[] bytes) {
        int end = end(bytes);
        int pseudoHeader =
                bytes[PROTOCOL] == ICMP ? 0 : sum(bytes[PROTOCOL] + end - TRANSPORT, bytes, SOURCE, TRANSPORT);
        return sum(pseudoHeader, bytes, TRANSPORT, end);
    }

    /** RFC 1071's sum, kept apart from the product's so that a fault there cannot hide. */
    private static int sum(int start, byte[] bytes, int from, int to) {
        long sum = start;
        int at = from;
        for (; at + Integer.BYTES <= to; at += Integer.BYTES) {
            sum += Integer.toUnsignedLong(Bytes.i32(bytes, at));
        }
        for (int shift = 24; at < to; at++, shift -= 8) {
            sum += (long) Bytes.u8(bytes, at) << shift;
        }
        return sum == 0 ? 0 : (int) ((sum - 1) % 0xFFFF) + 1;
    }
}
