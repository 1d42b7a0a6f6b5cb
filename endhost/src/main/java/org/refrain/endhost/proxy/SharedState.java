package org.refrain.endhost.proxy;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** What all links of one process share: the counters, and the limits that they draw on. Any thread may call it. */
final class SharedState {
    private static final int SPARE_WINDOW_BYTES = 64 << 20;

    private final AtomicLongArray counters = new AtomicLongArray(ProxyCounter.values().length);
    private final Semaphore spareWindow = new Semaphore(SPARE_WINDOW_BYTES);
    private final ProxyLog log;
    private volatile ProxyStatus.@Nullable Problem latest;

    SharedState(ProxyLog log) {
        this.log = log;
    }

    void add(ProxyCounter counter, long amount) {
        counters.addAndGet(counter.ordinal(), amount);
    }

    /** Raises a gauge by one, unless it stands at the limit. */
    boolean admit(ProxyCounter gauge, int limit) {
        return counters.getAndUpdate(gauge.ordinal(), count -> Math.min(count + 1, limit)) < limit;
    }

    /** Bytes by which receive windows may grow beyond their first size. */
    Semaphore spareWindow() {
        return spareWindow;
    }

    /** Counts a failure, logs it, and keeps it for {@code stats}. */
    void report(ProxyCounter counter, String problem) {
        latest = new ProxyStatus.Problem(problem, Instant.now());
        add(counter, 1);
        log.warnings().accept(problem);
    }

    void note(String event) {
        log.events().accept(event);
    }

    ProxyStatus status() {
        Map<ProxyCounter, Long> values = new EnumMap<>(ProxyCounter.class);
        for (ProxyCounter counter : ProxyCounter.values()) {
            values.put(counter, counters.get(counter.ordinal()));
        }
        return new ProxyStatus(values, latest);
    }
}
