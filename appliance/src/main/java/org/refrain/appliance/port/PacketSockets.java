package org.refrain.appliance.port;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libc;
import org.refrain.common.frame.Bytes;

/** Options of AF_PACKET sockets. */
final class PacketSockets {
    private static final int SEND_BUFFER = 7;
    private static final int RECEIVE_BUFFER = 8;
    private static final int FORCE_SEND_BUFFER = 32;
    private static final int FORCE_RECEIVE_BUFFER = 33;
    private static final int STATISTICS = 6;
    private static final int AUXILIARY_DATA = 8;
    private static final int VIRTIO_HEADER = 15;
    private static final int IGNORE_OUTGOING = 23;
    private static final short ALL_PROTOCOLS = 3;

    private PacketSockets() {}

    static void ignoreOutgoing(int socket) throws IOException {
        Libc.check(
                Libc.setOption(socket, Libc.SOL_PACKET, IGNORE_OUTGOING, 1), "capture inbound only (Linux 4.20 can)");
    }

    /** Has each frame come with its segment size in a header, and its VLAN tag in a control message. */
    static void describeOffloads(int socket) throws IOException {
        Libc.check(Libc.setOption(socket, Libc.SOL_PACKET, VIRTIO_HEADER, 1), "ask for offload headers");
        Libc.check(Libc.setOption(socket, Libc.SOL_PACKET, AUXILIARY_DATA, 1), "ask for VLAN tags");
    }

    static void enlargeSendBuffer(int socket, int bytes) {
        enlarge(socket, FORCE_SEND_BUFFER, SEND_BUFFER, bytes);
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

    static void bind(int socket, Device device) throws IOException {
        byte[] address = new byte[20];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(0, (short) Libc.AF_PACKET)
                .putInt(4, device.index());
        Bytes.put16(address, 2, ALL_PROTOCOLS);
        Libc.check(Libc.bind(socket, address, address.length), "listen on " + device.name());
    }

    /** The frames that found the socket full since the last call. */
    static int takeDrops(int socket) {
        int[] receivedAndDropped = new int[2];
        Libc.getsockopt(socket, Libc.SOL_PACKET, STATISTICS, receivedAndDropped, new int[] {2 * Integer.BYTES});
        return receivedAndDropped[1];
    }
}
