package org.refrain.appliance.service;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.commons.collections4.map.LRUMap;
import org.refrain.common.Internal;

/** The daemon's log. A warning that keeps coming is written once, and then as a count every few minutes. */
public final class Journal {
    static final Duration QUIET_TIME = Duration.ofMinutes(5);
    private static final int REMEMBERED_WARNINGS = 64;

    private static final class Repeats {
        private long writtenNs;
        private long count;
    }

    private final Consumer<String> lines;
    private final LongSupplier clockNs;
    private final String warningPrefix;
    private final Map<String, Repeats> warnings = new LRUMap<>(REMEMBERED_WARNINGS);
    private LogLevel level = LogLevel.INFO;

    Journal(Consumer<String> lines, LongSupplier clockNs, String warningPrefix) {
        this.lines = lines;
        this.clockNs = clockNs;
        this.warningPrefix = warningPrefix;
    }

    /** Under systemd, a warning carries the prefix from which the journal takes its priority. */
    public static Journal onStandardError() {
        boolean toJournald = System.getenv("JOURNAL_STREAM") != null && System.getenv("NOTIFY_SOCKET") != null;
        return new Journal(System.err::println, System::nanoTime, toJournald ? "<4>" : "warning: ");
    }

    /** Lines below this level are left out. */
    @Internal
    public synchronized void setLevel(LogLevel level) {
        this.level = level;
    }

    public synchronized void info(String message) {
        if (level == LogLevel.INFO) {
            write(message);
        }
    }

    /** Somebody is waiting for this line, so it is written at any level and however often it comes. */
    @Internal
    public synchronized void reply(LogLevel weight, String message) {
        write(weight == LogLevel.WARNING ? warningPrefix + message : message);
    }

    public void warn(String message) {
        warn(message, 1);
    }

    /** Warns of something that happened several times. */
    public synchronized void warn(String message, long times) {
        Repeats repeats = warnings.get(message);
        if (repeats != null) {
            repeats.count += times;
            return;
        }
        repeats = new Repeats();
        repeats.writtenNs = clockNs.getAsLong();
        warnings.put(message, repeats);
        write(warningPrefix + message + (times == 1 ? "" : " (" + times + " times)"));
    }

    /** Writes the counts that have waited long enough, and forgets the warnings that have stopped coming. */
    synchronized void writeCountsOlderThan(Duration age) {
        long nowNs = clockNs.getAsLong();
        warnings.values().removeIf(repeats -> repeats.count == 0 && nowNs - repeats.writtenNs >= age.toNanos());
        warnings.forEach((message, repeats) -> {
            if (nowNs - repeats.writtenNs >= age.toNanos()) {
                String times = repeats.count == 1 ? "once more" : repeats.count + " more times";
                write(warningPrefix + "earlier, " + times + ": " + message);
                repeats.writtenNs = nowNs;
                repeats.count = 0;
            }
        });
    }

    private void write(String line) {
        lines.accept(line.replaceAll("\\p{Cntrl}", " "));
    }
}
