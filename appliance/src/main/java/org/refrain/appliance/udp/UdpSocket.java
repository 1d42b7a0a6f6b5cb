package org.refrain.appliance.udp;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Libc;

/**
 * A socket that never fragments, and never believes ICMP about the path's size. It is not connected, so each datagram
 * takes the route and the source address of the moment. Each thread that uses it needs its own {@link UdpSender}.
 */
public final class UdpSocket implements AutoCloseable {
    static final int SOL_UDP = 17;
    static final int UDP_GRO = 104;

    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_MEMINFO = 55;
    private static final int MEMINFO_DROPS = 8;
    private static final int IP_MTU_DISCOVER = 10;
    private static final int IP_RECVERR = 11;
    private static final int IPV6_MTU_DISCOVER = 23;
    private static final int IPV6_RECVERR = 25;
    private static final int IPV6_V6ONLY = 26;
    private static final int IPV6_RECVPKTINFO = 49;
    private static final int IPV6_DONTFRAG = 62;
    private static final int PMTUDISC_PROBE = 3;
    private static final int BUFFER_BYTES = 4 << 20;

    final Family family = Family.best();

    private final int descriptor;
    private int lastError;
    private int countedDrops;

    private UdpSocket() throws IOException {
        descriptor = Libc.check(Libc.socket(family.domain, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0), "open a UDP socket");
        Libc.setOption(descriptor, Family.V4.level, IP_MTU_DISCOVER, PMTUDISC_PROBE);
        setIfV6(IPV6_MTU_DISCOVER, PMTUDISC_PROBE);
        setIfV6(IPV6_DONTFRAG, 1);
        setIfV6(IPV6_V6ONLY, 0);
        // A kernel that cannot merge datagrams hands them over singly.
        Libc.setOption(descriptor, SOL_UDP, UDP_GRO, 1);
        Libc.setOption(descriptor, Libc.SOL_SOCKET, ArrivalClock.SO_TIMESTAMP, 1);
        enlarge(SO_RCVBUFFORCE, SO_RCVBUF);
        enlarge(SO_SNDBUFFORCE, SO_SNDBUF);
    }

    /** For the end that listens. It learns which of its addresses each datagram was sent to. */
    public static UdpSocket listening(Endpoint local) throws IOException {
        UdpSocket socket = new UdpSocket();
        boolean v4 = socket.family == Family.V4;
        Libc.setOption(socket.descriptor, socket.family.level, v4 ? Family.V4.packetInfoType : IPV6_RECVPKTINFO, 1);
        return socket.bind(local);
    }

    /** For the end that calls, on any port. It hears what ICMP says of its datagrams, for {@link #lastError}. */
    public static UdpSocket calling() throws IOException {
        UdpSocket socket = new UdpSocket();
        Libc.setOption(socket.descriptor, Family.V4.level, IP_RECVERR, 1);
        socket.setIfV6(IPV6_RECVERR, 1);
        return socket.bind(new Endpoint(IpAddress.ANY, 0, 0, IpAddress.ANY));
    }

    public int descriptor() {
        return descriptor;
    }

    public int port() {
        byte[] address = new byte[family.addressBytes];
        Libc.getsockname(descriptor, address, new int[] {family.addressBytes});
        return Family.readEndpoint(struct(address), 0, IpAddress.ANY).port();
    }

    /** Why the kernel or a router last turned a datagram back, or nothing. It is a hint: anyone can forge ICMP. */
    public String lastError() {
        return switch (lastError) {
            case 0 -> "";
            case Libc.ECONNREFUSED -> "its UDP port is closed";
            case Libc.EPERM, Libc.EACCES -> "a firewall forbids it";
            default -> Libc.strerror(lastError);
        };
    }

    public void forgetError() {
        lastError = 0;
    }

    /** How many datagrams have found the receive buffer full since the last call. */
    public int takeDrops() {
        int[] memory = new int[MEMINFO_DROPS + 1];
        Libc.getsockopt(descriptor, Libc.SOL_SOCKET, SO_MEMINFO, memory, new int[] {memory.length * Integer.BYTES});
        int drops = memory[MEMINFO_DROPS] - countedDrops;
        countedDrops += drops;
        return drops;
    }

    /** A datagram that is too long is a probe of the path, and no fault. */
    void onError(int errno) {
        if (errno != Libc.EMSGSIZE) {
            lastError = errno;
        }
    }

    private UdpSocket bind(Endpoint local) throws IOException {
        byte[] address = new byte[family.addressBytes];
        family.writeEndpoint(struct(address), 0, local);
        if (Libc.bind(descriptor, address, family.addressBytes) < 0) {
            String reason = Libc.strerror(Libc.errno());
            close();
            throw new IOException(reason);
        }
        return this;
    }

    private static ByteBuffer struct(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }

    private void setIfV6(int option, int value) {
        if (family == Family.V6) {
            Libc.setOption(descriptor, family.level, option, value);
        }
    }

    private void enlarge(int privilegedOption, int option) {
        if (Libc.setOption(descriptor, Libc.SOL_SOCKET, privilegedOption, BUFFER_BYTES) < 0) {
            Libc.setOption(descriptor, Libc.SOL_SOCKET, option, BUFFER_BYTES);
        }
    }

    @Override
    public void close() {
        Libc.close(descriptor);
    }
}
