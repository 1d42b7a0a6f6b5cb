package org.refrain.appliance.udp;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.refrain.appliance.linux.Libc;

/** The C structures that differ between the two kinds of socket. An IPv6 socket serves IPv4 too. */
enum Family {
    /** struct sockaddr_in; struct in_pktinfo, as IP_PKTINFO. */
    V4(2, 16, 0, 8, 12),
    /** struct sockaddr_in6; struct in6_pktinfo, as IPV6_PKTINFO. */
    V6(10, 28, 41, 50, 20);

    private static final boolean SWAPS = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;
    private static final int PORT = 2;
    private static final int ADDRESS_V4 = 4;
    private static final int ADDRESS_V6 = 8;
    private static final int SCOPE = 24;

    final int domain;
    final int addressBytes;
    final int level;
    final int packetInfoType;
    final int packetInfoBytes;

    Family(int domain, int addressBytes, int level, int packetInfoType, int packetInfoBytes) {
        this.domain = domain;
        this.addressBytes = addressBytes;
        this.level = level;
        this.packetInfoType = packetInfoType;
        this.packetInfoBytes = packetInfoBytes;
    }

    /** A kernel may be started without IPv6. */
    static Family best() {
        int socket = Libc.socket(V6.domain, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0);
        Libc.close(socket);
        return socket < 0 ? V4 : V6;
    }

    static Endpoint readEndpoint(ByteBuffer bytes, int at, IpAddress local) {
        int port = big(bytes.getChar(at + PORT));
        return bytes.getShort(at) == V4.domain
                ? new Endpoint(V4.readIp(bytes, at + ADDRESS_V4), port, 0, local)
                : new Endpoint(V6.readIp(bytes, at + ADDRESS_V6), port, bytes.getInt(at + SCOPE), local);
    }

    void writeEndpoint(ByteBuffer bytes, int at, Endpoint endpoint) {
        bytes.putLong(at, 0).putShort(at, (short) domain).putChar(at + PORT, big((char) endpoint.port()));
        writeIp(bytes, at + (this == V4 ? ADDRESS_V4 : ADDRESS_V6), endpoint.address());
        if (this == V6) {
            bytes.putInt(at + SCOPE, endpoint.scope());
        }
    }

    /** The local address in a received pktinfo. */
    IpAddress readLocal(ByteBuffer bytes, int at) {
        return readIp(bytes, this == V4 ? at + Integer.BYTES : at);
    }

    /** A pktinfo that names the source address, and leaves the interface to the routing table. */
    void writeLocal(ByteBuffer bytes, int at, IpAddress local) {
        bytes.putLong(at, 0).putInt(at + packetInfoBytes - Integer.BYTES, 0);
        writeIp(bytes, this == V4 ? at + Integer.BYTES : at, local);
    }

    private IpAddress readIp(ByteBuffer bytes, int at) {
        return this == V4
                ? IpAddress.ofV4(big(bytes.getInt(at)))
                : new IpAddress(big(bytes.getLong(at)), big(bytes.getLong(at + Long.BYTES)));
    }

    private void writeIp(ByteBuffer bytes, int at, IpAddress address) {
        if (this == V4) {
            bytes.putInt(at, big((int) address.low()));
        } else {
            bytes.putLong(at, big(address.high())).putLong(at + Long.BYTES, big(address.low()));
        }
    }

    private static char big(char value) {
        return SWAPS ? Character.reverseBytes(value) : value;
    }

    private static int big(int value) {
        return SWAPS ? Integer.reverseBytes(value) : value;
    }

    private static long big(long value) {
        return SWAPS ? Long.reverseBytes(value) : value;
    }
}
