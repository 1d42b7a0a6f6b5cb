package org.refrain.analyzer.trial;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Consumer;
import org.refrain.analyzer.traffic.Crossing;

/** Measures a speed by the CPU time of the threads that did the work, so that other load does not count. */
final class Stopwatch {
    /** Until this much has passed, the time goes to compiling the code and not to running it. */
    private static final long WARM_UP_BYTES = 8 << 20;

    private long seenBytes;
    private long timedBytes;
    private long timedNs;

    void time(List<Crossing> batch, Consumer<Crossing> work) {
        boolean warm = seenBytes >= WARM_UP_BYTES;
        long startNs = warm ? cpuNs() : 0;
        long bytes = 0;
        for (Crossing crossing : batch) {
            work.accept(crossing);
            bytes += crossing.length();
        }
        seenBytes += bytes;
        if (warm) {
            timedBytes += bytes;
            timedNs += cpuNs() - startNs;
        }
    }

    /** 0 if too little was timed. */
    long mbitPerSecond() {
        return timedBytes < WARM_UP_BYTES / 8 ? 0 : Math.round(8e3 * timedBytes / Math.max(1, timedNs));
    }

    private static long cpuNs() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
