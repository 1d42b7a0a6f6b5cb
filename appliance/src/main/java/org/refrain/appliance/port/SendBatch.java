package org.refrain.appliance.port;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The messages of one call to sendmmsg, and what the kernel said to each. It belongs to one thread at a time. */
final class SendBatch implements AutoCloseable {
    private static final int MAX_MESSAGES = 64;
    private static final int MAX_FRAME_BYTES = 66 << 10;
    /** The arguments of sendmmsg: the mmsghdrs, an iovec for each, then the frames, each behind its virtio header. */
    private static final int MESSAGE_BYTES = 64;

    private static final int VECTOR_BYTES = 16;
    private static final int VECTORS = MAX_MESSAGES * MESSAGE_BYTES;
    private static final int FRAMES = VECTORS + MAX_MESSAGES * VECTOR_BYTES;
    private static final int FRAMES_END = FRAMES + MAX_MESSAGES * 2048;
    private static final int CUSTOMER_TAG = 0x8100;

    private final NativeBuffer memory = NativeBuffer.zeroed(FRAMES_END + MAX_FRAME_BYTES);
    private final long[] receipts = new long[MAX_MESSAGES];

    /** How many frames each message stands for. */
    private final int[] frames = new int[MAX_MESSAGES];

    private final int[] errnos = new int[MAX_MESSAGES];
    private int messages;
    private int socket;

    /** Where the last message starts and ends. */
    private int start;

    private int end = FRAMES;

    SendBatch() {
        for (int i = 0; i < MAX_MESSAGES; i++) {
            memory.bytes()
                    .putLong(i * MESSAGE_BYTES + 16, memory.address() + vector(i))
                    .putLong(i * MESSAGE_BYTES + 24, 1);
        }
    }

    int messages() {
        return messages;
    }

    boolean isFull() {
        return messages == MAX_MESSAGES || end > FRAMES_END;
    }

    void beginMessage(Frame frame) {
        start = end;
        Offloads.writeFinished(memory.bytes(), start);
        end += Offloads.HEADER_BYTES;
        frames[messages] = 0;
        receipts[messages++] = frame.receipt();
        append(frame, 0);
    }

    /** Adds the frame's bytes from there on to the last message. */
    void append(Frame frame, int from) {
        frames[messages - 1]++;
        memory.bytes().put(end, frame.bytes(), from, frame.length() - from);
        end += frame.length() - from;
    }

    void finishMessage(Merger merger) {
        if (messages > 0) {
            merger.finish(memory.bytes(), start);
            memory.bytes()
                    .putLong(vector(messages - 1), memory.address() + start)
                    .putLong(vector(messages - 1) + 8, (long) end - start);
        }
    }

    void address(int to) {
        socket = to;
    }

    void transmit() {
        Arrays.fill(errnos, 0, messages, 0);
        int next = 0;
        while (next < messages) {
            int sent = Libc.sendmmsg(
                    socket, memory.address() + (long) next * MESSAGE_BYTES, messages - next, Libc.MSG_DONTWAIT);
            next += sent > 0 ? sent : giveUpFrom(next, Libc.errno());
        }
    }

    /** Returns how many messages are given up. After a full queue that is all, since they may refer to the first. */
    private int giveUpFrom(int first, int errno) {
        int count = errno == Libc.EMSGSIZE ? 1 : messages - first;
        Arrays.fill(errnos, first, first + count, errno);
        return count;
    }

    /** 0 if the kernel took the message. */
    int errno(int message) {
        return errnos[message];
    }

    int frames(int message) {
        return frames[message];
    }

    long receipt(int message) {
        return receipts[message];
    }

    /** Linux allows four bytes beyond the MTU for an 802.1Q tag, and for no other kind. */
    int neededMtu(int message) {
        ByteBuffer bytes = memory.bytes();
        int typeAt = (int) (bytes.getLong(vector(message)) - memory.address())
                + Offloads.HEADER_BYTES
                + Ethernet.ADDRESSES_BYTES;
        int type = Byte.toUnsignedInt(bytes.get(typeAt)) << 8 | Byte.toUnsignedInt(bytes.get(typeAt + 1));
        return (int) bytes.getLong(vector(message) + 8)
                - Offloads.HEADER_BYTES
                - Ethernet.HEADER_BYTES
                - (type == CUSTOMER_TAG ? Ethernet.TAG_BYTES : 0);
    }

    void clear() {
        messages = 0;
        end = FRAMES;
    }

    private static int vector(int message) {
        return VECTORS + message * VECTOR_BYTES;
    }

    @Override
    public void close() {
        memory.close();
    }
}
