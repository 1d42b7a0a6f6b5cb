package org.refrain.appliance.port;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.Poller;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Gathers the frames that leave by a port into batches, and accounts for those that the kernel refuses. */
final class Sender implements AutoCloseable {
    /** A port that refuses frames is the bottleneck, and the node must hear of each before it refers to that frame. */
    private static final long ALONE_AFTER_REFUSAL_NS = 10 * Moment.SECOND;

    private final Moment congested = new Moment();
    private final Merger merger;
    private final Counters counters;
    private final MtuAdvice advice;
    private SendBatch batch = new SendBatch();
    private @Nullable SendingThread thread;
    private boolean handsOver;
    private long[] refused = new long[64];
    private int refusedCount;
    private int socket = Poller.NONE;
    private boolean linkUp;

    Sender(Counters counters, MtuAdvice advice, Merger merger) {
        this.merger = merger;
        this.counters = counters;
        this.advice = advice;
    }

    /** With {@link Poller#NONE}, every frame is refused. The socket before may be closed once this returns. */
    void use(int newSocket, boolean newLinkUp) {
        awaitThread();
        socket = newSocket;
        linkUp = newLinkUp;
    }

    /** Whether batches go to a second thread, which wakes too late to be of use unless this one is busy. */
    void setHandsOver(boolean wanted) {
        if (!wanted) {
            awaitThread();
        }
        handsOver = wanted && !congested.isWithin(ALONE_AFTER_REFUSAL_NS, System.nanoTime());
    }

    void send(Frame frame) {
        if (merger.join(frame)) {
            batch.append(frame, merger.headerBytes());
            return;
        }
        if (batch.isFull()) {
            flush();
        }
        batch.finishMessage(merger);
        batch.beginMessage(frame);
        merger.begin(frame);
        if (batch.isFull() && !merger.isOpen()) {
            flush();
        }
    }

    void flush() {
        collect();
        if (batch.messages() == 0) {
            return;
        }
        batch.finishMessage(merger);
        batch.address(socket);
        if (handsOver) {
            if (thread == null) {
                thread = new SendingThread(this::account);
            }
            batch = thread.exchange(batch);
        } else {
            awaitThread();
            batch.transmit();
            account(batch);
        }
    }

    private void collect() {
        if (thread != null) {
            thread.collect();
        }
    }

    private void awaitThread() {
        if (thread != null) {
            thread.awaitAll();
        }
    }

    private void account(SendBatch done) {
        for (int message = 0; message < done.messages(); message++) {
            if (done.errno(message) != 0) {
                onRefused(done, message);
            }
        }
        done.clear();
    }

    private void onRefused(SendBatch done, int message) {
        int errno = done.errno(message);
        if (errno == Libc.EMSGSIZE) {
            advice.onTooLong(done.neededMtu(message));
            counters.add(Counter.DROP_TOO_LONG, done.frames(message));
        } else {
            boolean queueFull = linkUp && (errno == Libc.EAGAIN || errno == Libc.ENOBUFS);
            counters.add(queueFull ? Counter.DROP_SEND_QUEUE : Counter.DROP_PORT_DOWN, done.frames(message));
            congested.mark(System.nanoTime());
            handsOver = false;
        }
        if (done.receipt(message) != Frame.NO_RECEIPT) {
            if (refusedCount == refused.length) {
                refused = Arrays.copyOf(refused, 2 * refused.length);
            }
            refused[refusedCount++] = done.receipt(message);
        }
    }

    void takeRefused(LongConsumer receiptSink) {
        collect();
        for (int i = 0; i < refusedCount; i++) {
            receiptSink.accept(refused[i]);
        }
        refusedCount = 0;
    }

    @Override
    public void close() {
        if (thread != null) {
            thread.close();
        }
        batch.close();
    }
}
