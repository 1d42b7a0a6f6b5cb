package org.refrain.appliance;

import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.refrain.common.Failure;

/** How other threads have the forwarding thread do something, so that it needs no locks. */
final class Mailbox {
    private static final int CAPACITY = 64;
    private static final long PATIENCE_SECONDS = 3;

    private final Queue<Runnable> tasks = new ArrayBlockingQueue<>(CAPACITY);
    private final Runnable bell;
    private volatile boolean hasMail;

    Mailbox(Runnable bell) {
        this.bell = bell;
    }

    /** Runs the work on the forwarding thread, and waits for its result. */
    <T> T call(Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        if (!tasks.offer(task)) {
            throw unanswered();
        }
        hasMail = true;
        bell.run();
        try {
            return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unanswered();
        } catch (TimeoutException e) {
            throw unanswered();
        } finally {
            tasks.remove(task);
        }
    }

    private static Failure unanswered() {
        return new Failure("the forwarding loop does not answer", "restart the daemon if this lasts");
    }

    void runTasks() {
        if (hasMail) {
            hasMail = false;
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                task.run();
            }
        }
    }
}
