package org.refrain.appliance.udp;

import java.nio.ByteBuffer;
import org.refrain.appliance.linux.NativeBuffer;

/**
 * The arguments of sendmmsg or recvmmsg, in one block of native memory.
 *
 * <pre>| a struct mmsghdr for each message | for each: an iovec, a socket address, control messages | data |</pre>
 */
final class Messages implements AutoCloseable {
    private static final int HEADER_BYTES = 64;
    private static final int NAME_LENGTH = 8;
    private static final int VECTOR = 16;
    private static final int VECTOR_COUNT = 24;
    private static final int CONTROL = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int RECEIVED_LENGTH = 56;

    private static final int VECTOR_BYTES = 16;
    private static final int NAME_BYTES = 32;
    private static final int CONTROL_BYTES = 112;
    private static final int PARTS_BYTES = VECTOR_BYTES + NAME_BYTES + CONTROL_BYTES;
    /** struct cmsghdr: | length with this header, 8 | level, 4 | type, 4 | */
    private static final int CONTROL_HEADER_BYTES = 16;

    final ByteBuffer bytes;
    /** Where the data begins. */
    final int data;

    private final int capacity;
    private final NativeBuffer memory;

    Messages(int capacity, int dataBytes, Family family) {
        this.capacity = capacity;
        data = capacity * (HEADER_BYTES + PARTS_BYTES);
        memory = new NativeBuffer(data + dataBytes);
        bytes = memory.bytes().put(0, new byte[data]);
        for (int i = 0; i < capacity; i++) {
            bytes.putLong(i * HEADER_BYTES, memory.address() + name(i))
                    .putInt(i * HEADER_BYTES + NAME_LENGTH, family.addressBytes)
                    .putLong(i * HEADER_BYTES + VECTOR, memory.address() + vector(i))
                    .putLong(i * HEADER_BYTES + VECTOR_COUNT, 1)
                    .putLong(i * HEADER_BYTES + CONTROL, memory.address() + control(i));
        }
    }

    long address(int message) {
        return memory.address() + (long) message * HEADER_BYTES;
    }

    /** Where the message's socket address is. */
    int name(int message) {
        return vector(message) + VECTOR_BYTES;
    }

    void setData(int message, int at, int length) {
        bytes.putLong(vector(message), memory.address() + at).putLong(vector(message) + Long.BYTES, length);
    }

    int receivedLength(int message) {
        return bytes.getInt(message * HEADER_BYTES + RECEIVED_LENGTH);
    }

    void makeRoomForControls(int message) {
        setControlLength(message, CONTROL_BYTES);
    }

    void clearControls(int message) {
        setControlLength(message, 0);
    }

    /** Returns where its value is to be written. */
    int addControl(int message, int level, int type, int valueBytes) {
        int at = control(message) + controlLength(message);
        bytes.putLong(at, CONTROL_HEADER_BYTES + valueBytes)
                .putInt(at + 8, level)
                .putInt(at + 12, type);
        setControlLength(message, controlLength(message) + padded(CONTROL_HEADER_BYTES + valueBytes));
        return at + CONTROL_HEADER_BYTES;
    }

    /** Where its value is, or -1. */
    int findControl(int message, int level, int type) {
        int end = control(message) + controlLength(message);
        for (int at = control(message); at < end; at += padded((int) bytes.getLong(at))) {
            if (bytes.getInt(at + 8) == level && bytes.getInt(at + 12) == type) {
                return at + CONTROL_HEADER_BYTES;
            }
        }
        return -1;
    }

    private int controlLength(int message) {
        return (int) bytes.getLong(message * HEADER_BYTES + CONTROL_LENGTH);
    }

    private void setControlLength(int message, int length) {
        bytes.putLong(message * HEADER_BYTES + CONTROL_LENGTH, length);
    }

    private int vector(int message) {
        return capacity * HEADER_BYTES + message * PARTS_BYTES;
    }

    private int control(int message) {
        return name(message) + NAME_BYTES;
    }

    private static int padded(int length) {
        return (length + 7) & -8;
    }

    @Override
    public void close() {
        memory.close();
    }
}
