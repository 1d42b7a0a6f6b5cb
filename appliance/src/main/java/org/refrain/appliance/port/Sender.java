package org.refrain.appliance.port;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.appliance.linux.Poller;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Gathers the frames that leave by a port, and hands them to the kernel in one system call. */
final class Sender implements AutoCloseable {
    private static final int BATCH_FRAMES = 64;
    private static final int MAX_FRAME_BYTES = 66 << 10;
    /** The arguments of sendmmsg: the mmsghdrs, an iovec for each, then the frames, each behind its virtio header. */
    private static final int MESSAGE_BYTES = 64;

    private static final int VECTOR_BYTES = 16;
    private static final int VECTORS = BATCH_FRAMES * MESSAGE_BYTES;
    private static final int FRAMES = VECTORS + BATCH_FRAMES * VECTOR_BYTES;
    private static final int FRAMES_END = FRAMES + BATCH_FRAMES * 2048;
    private static final int CUSTOMER_TAG = 0x8100;

    private final NativeBuffer batch = NativeBuffer.zeroed(FRAMES_END + MAX_FRAME_BYTES);
    private final long[] receipts = new long[BATCH_FRAMES];

    /** How many frames each message stands for. */
    private final int[] frames = new int[BATCH_FRAMES];

    private final Merger merger;
    private final Counters counters;
    private final MtuAdvice advice;
    private long[] refused = new long[BATCH_FRAMES];
    private int refusedCount;
    private int count;

    /** Where the last message starts and ends. */
    private int start;

    private int end = FRAMES;
    private int socket = Poller.NONE;
    private boolean linkUp;

    Sender(Counters counters, MtuAdvice advice, Merger merger) {
        this.merger = merger;
        this.counters = counters;
        this.advice = advice;
        for (int i = 0; i < BATCH_FRAMES; i++) {
            batch.bytes()
                    .putLong(i * MESSAGE_BYTES + 16, batch.address() + vector(i))
                    .putLong(i * MESSAGE_BYTES + 24, 1);
        }
    }

    /** With {@link Poller#NONE}, every frame is refused. */
    void use(int newSocket, boolean newLinkUp) {
        socket = newSocket;
        linkUp = newLinkUp;
    }

    void send(Frame frame) {
        if (merger.join(frame)) {
            frames[count - 1]++;
            append(frame, merger.headerBytes());
            return;
        }
        finishMessage();
        if (end > FRAMES_END) {
            flush();
        }
        start = end;
        Offloads.writeFinished(batch.bytes(), start);
        end += Offloads.HEADER_BYTES;
        append(frame, 0);
        merger.begin(frame);
        frames[count] = 1;
        receipts[count++] = frame.receipt();
        if (count == BATCH_FRAMES) {
            flush();
        }
    }

    private void append(Frame frame, int from) {
        batch.bytes().put(end, frame.bytes(), from, frame.length() - from);
        end += frame.length() - from;
    }

    private void finishMessage() {
        if (count > 0) {
            merger.finish(batch.bytes(), start);
            batch.bytes()
                    .putLong(vector(count - 1), batch.address() + start)
                    .putLong(vector(count - 1) + 8, (long) end - start);
        }
    }

    void flush() {
        finishMessage();
        int next = 0;
        while (next < count) {
            int sent = Libc.sendmmsg(
                    socket, batch.address() + (long) next * MESSAGE_BYTES, count - next, Libc.MSG_DONTWAIT);
            next += sent > 0 ? sent : refuseFrom(next, Libc.errno());
        }
        count = 0;
        end = FRAMES;
    }

    /** Returns how many messages are given up. After a full queue that is all, since they may refer to the first. */
    private int refuseFrom(int first, int errno) {
        if (errno == Libc.EMSGSIZE) {
            advice.onTooLong(neededMtu(first));
            return refuse(first, 1, Counter.DROP_TOO_LONG);
        }
        boolean queueFull = linkUp && (errno == Libc.EAGAIN || errno == Libc.ENOBUFS);
        return refuse(first, count - first, queueFull ? Counter.DROP_SEND_QUEUE : Counter.DROP_PORT_DOWN);
    }

    private int refuse(int first, int messages, Counter cause) {
        if (refusedCount + messages > refused.length) {
            refused = Arrays.copyOf(refused, 2 * refused.length);
        }
        for (int i = first; i < first + messages; i++) {
            counters.add(cause, frames[i]);
            if (receipts[i] != Frame.NO_RECEIPT) {
                refused[refusedCount++] = receipts[i];
            }
        }
        return messages;
    }

    /** Linux allows four bytes beyond the MTU for an 802.1Q tag, and for no other kind. */
    private int neededMtu(int index) {
        ByteBuffer bytes = batch.bytes();
        int typeAt = (int) (bytes.getLong(vector(index)) - batch.address())
                + Offloads.HEADER_BYTES
                + Ethernet.ADDRESSES_BYTES;
        int type = Byte.toUnsignedInt(bytes.get(typeAt)) << 8 | Byte.toUnsignedInt(bytes.get(typeAt + 1));
        return (int) bytes.getLong(vector(index) + 8)
                - Offloads.HEADER_BYTES
                - Ethernet.HEADER_BYTES
                - (type == CUSTOMER_TAG ? Ethernet.TAG_BYTES : 0);
    }

    void takeRefused(LongConsumer receiptSink) {
        for (int i = 0; i < refusedCount; i++) {
            receiptSink.accept(refused[i]);
        }
        refusedCount = 0;
    }

    private static int vector(int index) {
        return VECTORS + index * VECTOR_BYTES;
    }

    @Override
    public void close() {
        batch.close();
    }
}
