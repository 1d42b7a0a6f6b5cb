package org.refrain.appliance.port;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/**
 * Reads a port's frames whole, each with its {@link Offloads}, several to a system call. It is a queue and not a ring,
 * because a ring with virtio headers stops for good at the first frame that the kernel cannot describe.
 */
final class OffloadSocket implements AutoCloseable {
    /** BIG TCP hands over up to 512 KB at once. */
    static final int MAX_FRAME_BYTES = 520 << 10;

    static final int MAX_BATCH = 16;

    private static final int QUEUE_BYTES = 8 << 20;
    /** The kernel doubles the size of the queue, and charges each frame at least this much of it. */
    static final int MAX_WAITING_FRAMES = 2 * QUEUE_BYTES / 256;

    /** The arguments of recvmmsg are the mmsghdrs, and then a slot for each. */
    private static final int MESSAGE_BYTES = 64;

    private static final int CONTROL_LENGTH = 40;
    private static final int RECEIVED_LENGTH = 56;
    /** A slot is an iovec, the control messages, a virtio_net_hdr and the frame. */
    private static final int CONTROL = 16;

    private static final int CONTROL_BYTES = 96;
    private static final int VIRTIO = CONTROL + CONTROL_BYTES;
    private static final int FRAME = VIRTIO + Offloads.HEADER_BYTES;
    private static final int SLOT_BYTES = MAX_FRAME_BYTES + 192;
    private static final int MAX_UNTAGGED_BYTES = MAX_FRAME_BYTES - Ethernet.TAG_BYTES;
    private static final int CONTROL_HEADER_BYTES = 16;
    private static final int HAS_TAG = 1 << 4;
    private static final int MSG_TRUNC = 0x20;

    private final int socket;
    private final NativeBuffer arguments = new NativeBuffer(slot(MAX_BATCH));
    private final ByteBuffer bytes = arguments.bytes();
    private boolean undescribed;

    OffloadSocket(Device device, OwnDatagrams hidden) throws IOException {
        socket = PacketSockets.open();
        try {
            PacketSockets.ignoreOutgoing(socket);
            PacketSockets.describeOffloads(socket);
            PacketSockets.enlargeReceiveBuffer(socket, QUEUE_BYTES);
            hidden.hideFrom(socket);
            PacketSockets.listen(socket, device);
        } catch (IOException e) {
            close();
            throw e;
        }
        bytes.put(0, new byte[slot(0)]);
        for (int i = 0; i < MAX_BATCH; i++) {
            long address = arguments.address() + slot(i);
            bytes.putLong(i * MESSAGE_BYTES + 16, address)
                    .putLong(i * MESSAGE_BYTES + 24, 1)
                    .putLong(i * MESSAGE_BYTES + 32, address + CONTROL)
                    .putLong(slot(i), address + VIRTIO)
                    .putLong(slot(i) + 8, Offloads.HEADER_BYTES + MAX_UNTAGGED_BYTES);
        }
    }

    int socket() {
        return socket;
    }

    /** Reads up to so many frames without waiting, and returns their number. The other methods take an index. */
    int fetch(int most) {
        int count = receive(most);
        if (count < 0 && Libc.errno() == Libc.ENETDOWN) {
            // The socket tells once of a time when the port was down.
            count = receive(most);
        }
        // A frame that has no virtio header, such as merged SCTP, is an error in its place in the queue.
        undescribed = count < 0 && Libc.errno() == Libc.EINVAL;
        return undescribed ? 1 : Math.max(0, count);
    }

    private int receive(int most) {
        for (int i = 0; i < most; i++) {
            bytes.putLong(i * MESSAGE_BYTES + CONTROL_LENGTH, CONTROL_BYTES);
        }
        return Libc.recvmmsg(socket, arguments.address(), most, Libc.MSG_DONTWAIT | MSG_TRUNC, 0);
    }

    /** Whether the kernel left nothing undone in the frame, and it is no longer than this without its outer tag. */
    boolean isFinishedWithin(int index, int mostBytes) {
        return !undescribed && !Offloads.leavesWork(bytes, slot(index) + VIRTIO) && length(index) <= mostBytes;
    }

    /** Returns false if the frame is lost, because the kernel could not describe it or it did not fit. */
    boolean read(int index, Frame frame, Offloads offloads) {
        if (undescribed || length(index) > MAX_UNTAGGED_BYTES) {
            return false;
        }
        // The kernel takes the outer VLAN tag off, and reports it aside.
        int auxiliary = controlMessage(index, Libc.SOL_PACKET);
        int tagBytes = (bytes.getInt(auxiliary) & HAS_TAG) == 0 ? 0 : Ethernet.TAG_BYTES;
        int head = Ethernet.ADDRESSES_BYTES;
        bytes.get(slot(index) + FRAME, frame.bytes(), 0, head);
        if (tagBytes > 0) {
            Bytes.put16(frame.bytes(), head, bytes.getShort(auxiliary + 18));
            Bytes.put16(frame.bytes(), head + 2, bytes.getShort(auxiliary + 16));
        }
        bytes.get(slot(index) + FRAME + head, frame.bytes(), head + tagBytes, length(index) - head);
        frame.setLength(length(index) + tagBytes);
        offloads.read(bytes, slot(index) + VIRTIO, tagBytes);
        return true;
    }

    /** When the frame reached the kernel, or now without {@link PacketSockets#stampArrivals}. */
    long arrivalNs(int index, ArrivalClock clock) {
        int time = undescribed ? -1 : controlMessage(index, Libc.SOL_SOCKET);
        return time < 0 ? System.nanoTime() : clock.read(bytes, time);
    }

    /** The data of the frame's one control message of that level, or -1. */
    private int controlMessage(int index, int level) {
        int at = slot(index) + CONTROL;
        long end = at + bytes.getLong(index * MESSAGE_BYTES + CONTROL_LENGTH);
        while (at < end && bytes.getInt(at + 8) != level) {
            at += (int) (bytes.getLong(at) + 7) & -8;
        }
        return at < end ? at + CONTROL_HEADER_BYTES : -1;
    }

    private int length(int index) {
        return bytes.getInt(index * MESSAGE_BYTES + RECEIVED_LENGTH) - Offloads.HEADER_BYTES;
    }

    private static int slot(int index) {
        return MAX_BATCH * MESSAGE_BYTES + index * SLOT_BYTES;
    }

    int takeDrops() {
        return PacketSockets.takeDrops(socket);
    }

    @Override
    public void close() {
        Libc.close(socket);
        arguments.close();
    }
}
