package org.refrain.appliance.port;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Bytes;

/** Options of AF_PACKET sockets. */
final class PacketSockets {
    private static final int SEND_BUFFER = 7;
    private static final int RECEIVE_BUFFER = 8;
    private static final int FORCE_SEND_BUFFER = 32;
    private static final int FORCE_RECEIVE_BUFFER = 33;
    private static final int ADD_MEMBERSHIP = 1;
    private static final short PROMISCUOUS = 1;
    private static final int STATISTICS = 6;
    private static final int AUXILIARY_DATA = 8;
    private static final int VIRTIO_HEADER = 15;
    private static final int IGNORE_OUTGOING = 23;
    private static final short ALL_PROTOCOLS = 3;
    private static final int SEND_BUFFER_BYTES = 4 << 20;

    private PacketSockets() {}

    /** It receives nothing before {@link #listen}. */
    static int open() throws IOException {
        return Libc.check(Libc.socket(Libc.AF_PACKET, Libc.SOCK_RAW | Libc.CLOEXEC, 0), "open a packet socket");
    }

    static void ignoreOutgoing(int socket) throws IOException {
        Libc.check(
                Libc.setOption(socket, Libc.SOL_PACKET, IGNORE_OUTGOING, 1), "capture inbound only (Linux 4.20 can)");
    }

    /** Has each frame come with its offloads in a header, and its VLAN tag in a control message. */
    static void describeOffloads(int socket) throws IOException {
        useVirtioHeaders(socket);
        Libc.check(Libc.setOption(socket, Libc.SOL_PACKET, AUXILIARY_DATA, 1), "ask for VLAN tags");
    }

    private static void useVirtioHeaders(int socket) throws IOException {
        Libc.check(Libc.setOption(socket, Libc.SOL_PACKET, VIRTIO_HEADER, 1), "ask for offload headers");
    }

    /** Has each frame come with the time of its arrival in a control message. */
    static void stampArrivals(int socket) {
        Libc.setOption(socket, Libc.SOL_SOCKET, ArrivalClock.SO_TIMESTAMP, 1);
    }

    static void enlargeReceiveBuffer(int socket, int bytes) {
        enlarge(socket, FORCE_RECEIVE_BUFFER, RECEIVE_BUFFER, bytes);
    }

    /** In an unprivileged container the system's limit cannot be passed, only reached. */
    private static void enlarge(int socket, int forcedOption, int option, int bytes) {
        if (Libc.setOption(socket, Libc.SOL_SOCKET, forcedOption, bytes) < 0) {
            Libc.setOption(socket, Libc.SOL_SOCKET, option, bytes);
        }
    }

    /** Receives every frame on the port, which is promiscuous until the socket is closed. */
    static void listen(int socket, Device device) throws IOException {
        bind(socket, device, ALL_PROTOCOLS);
        try (NativeBuffer request = NativeBuffer.zeroed(16)) {
            request.bytes().putInt(device.index()).putShort(PROMISCUOUS);
            Libc.check(
                    Libc.setsockopt(socket, Libc.SOL_PACKET, ADD_MEMBERSHIP, request.address(), 16),
                    "make " + device.name() + " promiscuous");
        }
    }

    /** Each frame is to be sent behind a virtio header. */
    static int openForSending(Device device) throws IOException {
        int socket = open();
        try {
            useVirtioHeaders(socket);
            bind(socket, device, 0);
        } catch (IOException e) {
            Libc.close(socket);
            throw e;
        }
        // Large enough that the port's queueing discipline, and not this socket, decides what is dropped.
        enlarge(socket, FORCE_SEND_BUFFER, SEND_BUFFER, SEND_BUFFER_BYTES);
        return socket;
    }

    private static void bind(int socket, Device device, int protocol) throws IOException {
        byte[] address = new byte[20];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(0, (short) Libc.AF_PACKET)
                .putInt(4, device.index());
        Bytes.put16(address, 2, protocol);
        Libc.check(Libc.bind(socket, address, address.length), "bind to " + device.name());
    }

    /** The frames that found the socket full since the last call. */
    static int takeDrops(int socket) {
        int[] receivedAndDropped = new int[2];
        Libc.getsockopt(socket, Libc.SOL_PACKET, STATISTICS, receivedAndDropped, new int[] {2 * Integer.BYTES});
        return receivedAndDropped[1];
    }
}
