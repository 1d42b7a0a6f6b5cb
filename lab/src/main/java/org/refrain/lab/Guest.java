package org.refrain.lab;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A virtual machine on a box's port. It sends through a TAP, and says with each frame what it leaves to a NIC. */
public final class Guest implements AutoCloseable {
    public static final int MERGED_TCP_V4 = 1;
    /** One datagram to be cut into IP fragments, which the kernel cannot describe to a packet socket. */
    public static final int UDP_TO_FRAGMENT = 3;

    public static final int MERGED_TCP_V6 = 4;
    public static final int MERGED_UDP = 5;
    public static final int CLASSIC_ECN = 0x80;

    private static final int HEADER_BYTES = 10;

    /** The fields of a virtio_net_hdr. A checksum is unfinished if it has a start. */
    public record Work(int checksumStart, int checksumOffset, int mergeType, int segmentBytes) {
        public static final Work NONE = new Work(0, 0, 0, 0);
    }

    private final Tap tap;

    /** Makes the port. */
    public Guest(Host box, String port) {
        tap = Tap.withVirtioHeaders(box, port);
    }

    /** The frame has reached the port's sockets when this returns. */
    public void send(byte[] frame, Work work) {
        ByteBuffer message = ByteBuffer.allocate(HEADER_BYTES + frame.length)
                .order(ByteOrder.nativeOrder())
                .put((byte) (work.checksumStart() > 0 ? 1 : 0))
                .put((byte) work.mergeType())
                .putShort((short) 0)
                .putShort((short) work.segmentBytes())
                .putShort((short) work.checksumStart())
                .putShort((short) work.checksumOffset())
                .put(frame);
        if (!tap.deliver(message.array())) {
            throw new IllegalStateException("the kernel refused " + frame.length + " bytes with " + work);
        }
    }

    @Override
    public void close() {
        tap.close();
    }
}
