package org.refrain.cli.offload;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Builds finished packets from the inside out, apart from the code under test. */
final class Packets {
    static final int TCP = 6;
    static final int UDP = 17;
    static final int CWR = 0x80;

    /** The two ends of a packet. */
    enum Ip {
        V4(0x0800, "c6336401 c6336402"),
        V6(0x86DD, "20010db8000100000000000000000001 20010db8000100000000000000000002");

        private final int etherType;
        private final String addresses;

        Ip(int etherType, String addresses) {
            this.etherType = etherType;
            this.addresses = addresses;
        }

        int etherType() {
            return etherType;
        }

        /** Each IPv4 packet of a train has the next identifier, and they wrap around. */
        byte[] packet(int index, int protocol, byte[] body) {
            if (this == V6) {
                return join("60012345 %04x %02x 40 %s".formatted(body.length, protocol, addresses), body);
            }
            String header = "4500 %04x %04x 4000 40 %02x 0000 %s"
                    .formatted(20 + body.length, (0xFFFE + index) & 0xFFFF, protocol, addresses);
            return put(join(header, body), 10, ~sum(join(header, new byte[0])));
        }

        byte[] udp(int port, byte[] body) {
            byte[] datagram = uncheckedUdp(port, body);
            int checksum = 0xFFFF - sum(datagram, pseudoHeader(UDP, datagram.length));
            return put(datagram, 6, checksum == 0 ? 0xFFFF : checksum);
        }

        /** With a timestamp option. */
        byte[] tcp(int sequence, int flags, byte[] body) {
            String header = "1f90 c001 %08x 00000001 80 %02x 0200 0000 0000 0101080a 00000007 00000009";
            byte[] segment = join(header.formatted(sequence, flags), body);
            return put(segment, 16, ~sum(segment, pseudoHeader(TCP, segment.length)));
        }

        int pseudoHeader(int protocol, int length) {
            return sum(join(addresses, new byte[0]), protocol + length);
        }
    }

    private Packets() {}

    static byte[] uncheckedUdp(int port, byte[] body) {
        return join("c001 %04x %04x 0000".formatted(port, 8 + body.length), body);
    }

    static byte[] greWithKeyAndChecksum(int etherType, byte[] body) {
        byte[] packet = join("a000 %04x 00000000 0000002a".formatted(etherType), body);
        return put(packet, 4, ~sum(packet));
    }

    static byte[] join(String headerInHex, byte[] body) {
        byte[] header = HexFormat.of().parseHex(headerInHex.replace(" ", ""));
        return ByteBuffer.allocate(header.length + body.length)
                .put(header)
                .put(body)
                .array();
    }

    static byte[] put(byte[] bytes, int at, int word) {
        return ByteBuffer.wrap(bytes).putShort(at, (short) word).array();
    }

    private static int sum(byte[] bytes) {
        return sum(bytes, 0);
    }

    private static int sum(byte[] bytes, long start) {
        long sum = start;
        for (int at = 0; at < bytes.length; at++) {
            sum += Byte.toUnsignedLong(bytes[at]) << (at % 2 == 0 ? 8 : 0);
        }
        return (int) ((sum - 1) % 0xFFFF) + 1;
    }
}
