package org.refrain.appliance.service;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.refrain.common.Failure;

/**
 * Turns SIGTERM and Ctrl-C into an orderly stop with exit status 0. Open it first, so that it is closed last: the
 * process ends when it is closed, or fails if that takes too long.
 */
public final class StopSignal implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 5;

    private final CountDownLatch closed = new CountDownLatch(1);
    private Runnable onReceipt = () -> {};
    private boolean received;

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "stop"));
    }

    /** Runs the action when the signal comes, or at once if it has come. */
    public synchronized void whenReceived(Runnable action) {
        onReceipt = action;
        if (received) {
            action.run();
        }
    }

    /** After the signal, closing would end the process with status 0 before the caller could report the failure. */
    public synchronized void exitIfReceived(Failure failure) {
        if (received) {
            System.err.println("refrain: " + failure.getMessage());
            Runtime.getRuntime().halt(1);
        }
    }

    private synchronized void receive() {
        received = true;
        onReceipt.run();
    }

    private void onShutdown() {
        if (closed.getCount() == 0) {
            return;
        }
        receive();
        try {
            Runtime.getRuntime().halt(closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS) ? 0 : 1);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
    }
}
