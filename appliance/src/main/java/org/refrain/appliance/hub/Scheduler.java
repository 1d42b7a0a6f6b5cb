package org.refrain.appliance.hub;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.refrain.common.link.Moment;

/**
 * Shares one thread's time equally among the jobs that have work. Time is measured, because a batch of handshakes or of
 * text costs many times a batch of ciphertext. A job without work costs nothing.
 */
final class Scheduler {
    static final long NEVER = Long.MAX_VALUE;

    /** How far ahead of the others a job may be, and still get a turn. */
    private static final long SLACK_NS = Moment.MILLISECOND / 4;
    /** A longer turn was interrupted by the kernel or the collector, which is not the job's doing. */
    private static final long MAX_CHARGE_NS = 50 * Moment.MILLISECOND;

    @FunctionalInterface
    interface Work {
        /** Does one batch, and returns when it next wants a turn. */
        long serve(long nowNs);
    }

    final class Job {
        private final long serial = serials++;
        private final Work work;
        private long usedNs;
        private long alarmNs = NEVER;
        private boolean isReady;
        private boolean cancelled;

        private Job(Work work) {
            this.work = work;
        }

        /** Time that it left unused gives it no claim. */
        void wake() {
            if (!isReady && !cancelled) {
                isReady = true;
                usedNs = Math.max(usedNs, leastUsedNs);
                ready.add(this);
            }
        }

        void cancel() {
            cancelled = true;
            ready.remove(this);
            alarms.remove(this);
        }

        /** An alarm is only ever brought forward: a needless turn is cheaper than moving it after each batch. */
        private void wakeBy(long wantedNs) {
            if (wantedNs < alarmNs) {
                alarms.remove(this);
                alarmNs = wantedNs;
                alarms.add(this);
            }
        }
    }

    private final LongSupplier clock;
    private final Deque<Job> ready = new ArrayDeque<>();
    private final NavigableSet<Job> alarms =
            new TreeSet<>(Comparator.comparingLong((Job job) -> job.alarmNs).thenComparingLong(job -> job.serial));
    private long serials;
    private long leastUsedNs;

    Scheduler(LongSupplier clock) {
        this.clock = clock;
    }

    Job add(Work work) {
        return new Job(work);
    }

    /** How long the thread may sleep, unless a job is woken. */
    long idleNs() {
        if (!ready.isEmpty()) {
            return 0;
        }
        return alarms.isEmpty() ? NEVER : alarms.first().alarmNs - clock.getAsLong();
    }

    /** Gives a turn to each job that has work and has not had more than its share. */
    void runRound() {
        long nowNs = clock.getAsLong();
        while (!alarms.isEmpty() && alarms.first().alarmNs <= nowNs) {
            Job due = alarms.first();
            alarms.remove(due);
            due.alarmNs = NEVER;
            due.wake();
        }
        long leastNs = NEVER;
        for (Job job : ready) {
            leastNs = Math.min(leastNs, job.usedNs);
        }
        for (int left = ready.size(); left > 0; left--) {
            leastUsedNs = leastNs;
            Job job = ready.remove();
            if (job.usedNs > leastNs + SLACK_NS) {
                ready.add(job);
            } else {
                nowNs = giveTurn(job, nowNs);
            }
        }
    }

    private long giveTurn(Job job, long startNs) {
        job.isReady = false;
        long wantedNs = job.work.serve(startNs);
        long endNs = clock.getAsLong();
        job.usedNs += Math.min(endNs - startNs, MAX_CHARGE_NS);
        if (wantedNs <= endNs) {
            job.wake();
        } else {
            job.wakeBy(wantedNs);
        }
        return endNs;
    }
}
