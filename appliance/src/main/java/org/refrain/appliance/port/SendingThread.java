package org.refrain.appliance.port;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;

/** Transmits batches in the order given, while the thread that gave them fills the next. For that one thread. */
final class SendingThread implements AutoCloseable {
    /** Enough to ride out a wake-up. More would only delay the news of a full queue. */
    private static final int MAX_UNDER_WAY = 3;

    private final BlockingQueue<SendBatch> filled = new ArrayBlockingQueue<>(MAX_UNDER_WAY);
    private final BlockingQueue<SendBatch> transmitted = new ArrayBlockingQueue<>(MAX_UNDER_WAY);
    private final Deque<SendBatch> spare = new ArrayDeque<>();
    private final Consumer<SendBatch> onTransmitted;
    private final Thread thread = new Thread(this::transmitAll, "sender");
    private int underWay;

    /** Each batch is passed to {@code onTransmitted} on the giving thread, which must leave it empty. */
    SendingThread(Consumer<SendBatch> onTransmitted) {
        this.onTransmitted = onTransmitted;
        thread.setDaemon(true);
        thread.start();
    }

    /** Takes a batch, and returns an empty one. */
    SendBatch exchange(SendBatch batch) {
        awaitAllBut(MAX_UNDER_WAY - 1);
        filled.add(batch);
        underWay++;
        return spare.isEmpty() ? new SendBatch() : spare.pop();
    }

    /** Takes back the batches that are done, without waiting for the others. */
    void collect() {
        while (underWay > 0 && !transmitted.isEmpty()) {
            takeBack(transmitted.remove());
        }
    }

    void awaitAll() {
        awaitAllBut(0);
    }

    private void awaitAllBut(int left) {
        try {
            while (underWay > left) {
                takeBack(transmitted.take());
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException("the forwarding thread is never interrupted", e);
        }
    }

    private void takeBack(SendBatch batch) {
        underWay--;
        onTransmitted.accept(batch);
        spare.push(batch);
    }

    private void transmitAll() {
        try {
            while (true) {
                SendBatch batch = filled.take();
                batch.transmit();
                transmitted.add(batch);
            }
        } catch (InterruptedException closed) {
            // Nothing is under way by then.
        }
    }

    @Override
    public void close() {
        awaitAll();
        thread.interrupt();
        spare.forEach(SendBatch::close);
        spare.clear();
    }
}
