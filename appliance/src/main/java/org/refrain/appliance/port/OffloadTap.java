package org.refrain.appliance.port;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.FilterCompiler;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** A second socket on a port, which receives the frames of the {@link Diversion} whole, with their segment size. */
final class OffloadTap implements AutoCloseable {
    /** BIG TCP hands over up to 512 KB at once. */
    static final int MAX_FRAME_BYTES = 520 << 10;

    private static final int QUEUE_BYTES = 8 << 20;

    /** The kernel doubles the size of the queue, and charges each frame at least this much of it. */
    static final int MAX_WAITING_FRAMES = 2 * QUEUE_BYTES / 256;
    /** The arguments of recvmsg: a msghdr, an iovec, a control message, then a virtio_net_hdr and the frame. */
    private static final int CONTROL_LENGTH = 40;

    private static final int VECTOR = 56;
    private static final int CONTROL = 72;
    private static final int AUXILIARY = CONTROL + 16;
    private static final int VIRTIO = 128;
    private static final int FRAME = VIRTIO + 10;
    private static final int HAS_TAG = 1 << 4;
    private static final int MSG_TRUNC = 0x20;

    enum Arrival {
        NONE,
        FRAME,
        /** Lost, because the kernel could not describe it or it did not fit. */
        UNUSABLE
    }

    private final int socket;
    private final NativeBuffer message = new NativeBuffer(FRAME + MAX_FRAME_BYTES - Ethernet.TAG_BYTES);

    OffloadTap(Device device) throws IOException {
        socket = Libc.check(Libc.socket(Libc.AF_PACKET, Libc.SOCK_RAW | Libc.CLOEXEC, 0), "open a packet socket");
        try {
            PacketSockets.ignoreOutgoing(socket);
            PacketSockets.describeOffloads(socket);
            PacketSockets.enlargeReceiveBuffer(socket, QUEUE_BYTES);
            FilterCompiler.attach(socket, Diversion.filter(device.mtu()), FilterCompiler.WHOLE_FRAME, 0);
            PacketSockets.bind(socket, device);
        } catch (IOException e) {
            close();
            throw e;
        }
        message.bytes()
                .put(0, new byte[VIRTIO])
                .putLong(16, message.address() + VECTOR)
                .putLong(24, 1)
                .putLong(32, message.address() + CONTROL)
                .putLong(VECTOR, message.address() + VIRTIO)
                .putLong(VECTOR + 8, message.bytes().capacity() - (long) VIRTIO);
    }

    /** Never waits. */
    Arrival next(Frame into) {
        long received = receive();
        if (received < 0 && Libc.errno() == Libc.ENETDOWN) {
            // The socket tells once of a time when the port was down.
            received = receive();
        }
        if (received < 0) {
            return Libc.errno() == Libc.EINVAL ? Arrival.UNUSABLE : Arrival.NONE;
        }
        if (VIRTIO + received > message.bytes().capacity()) {
            return Arrival.UNUSABLE;
        }
        copyWithTag((int) received - (FRAME - VIRTIO), into);
        return Arrival.FRAME;
    }

    private long receive() {
        message.bytes().putLong(CONTROL_LENGTH, VIRTIO - CONTROL);
        return Libc.recvmsg(socket, message.address(), Libc.MSG_DONTWAIT | MSG_TRUNC);
    }

    /** The kernel takes the outer VLAN tag off, and reports it aside. */
    private void copyWithTag(int length, Frame into) {
        ByteBuffer bytes = message.bytes();
        int head = Ethernet.ADDRESSES_BYTES;
        int tagBytes = (bytes.getInt(AUXILIARY) & HAS_TAG) == 0 ? 0 : Ethernet.TAG_BYTES;
        bytes.get(FRAME, into.bytes(), 0, head);
        if (tagBytes > 0) {
            Bytes.put16(into.bytes(), head, bytes.getShort(AUXILIARY + 18));
            Bytes.put16(into.bytes(), head + 2, bytes.getShort(AUXILIARY + 16));
        }
        bytes.get(FRAME + head, into.bytes(), head + tagBytes, length - head);
        into.setLength(length + tagBytes);
    }

    /** The payload size at which the latest frame is to be cut, or 0 if it is a single frame. */
    int segmentBytes() {
        return Short.toUnsignedInt(message.bytes().getShort(VIRTIO + 4));
    }

    int takeDrops() {
        return PacketSockets.takeDrops(socket);
    }

    @Override
    public void close() {
        Libc.close(socket);
        message.close();
    }
}
