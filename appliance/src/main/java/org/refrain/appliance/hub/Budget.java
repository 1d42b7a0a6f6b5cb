package org.refrain.appliance.hub;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Units;
import org.refrain.compressor.search.SampleIndex;

/** The hub's memory, cut into equal seats. A seat holds the most that one spoke's node can take. For any thread. */
public final class Budget {
    /** Fills a geostationary link of 50 Mbit/s, or one of 600 Mbit/s with a round trip of 50 ms. */
    static final int BUFFER_BYTES = 4 << 20;

    static final int INBOX_BYTES = 1 << 20;

    private static final long TABLES_BYTES = 8 << 20;
    /** A node has four whole buffers and two half ones. */
    private static final long HEAP_BYTES = TABLES_BYTES + 5L * BUFFER_BYTES + INBOX_BYTES;

    private static final long CODECS_BYTES = 3 << 20;
    private static final long RUNTIME_BYTES = 200L << 20;
    private static final long WANTED_NS = 5 * Moment.SECOND;

    private final long memoryBytes;
    private final long seatBytes;
    private final long dictionariesBytes;
    private final boolean stored;
    private final long heapSeats;
    private final int seats;
    private final Moment refused = new Moment();
    private int taken;

    public Budget(HubSettings settings) {
        this(settings, Runtime.getRuntime().maxMemory());
    }

    Budget(HubSettings settings, long heapBytes) {
        memoryBytes = settings.memoryBytes();
        stored = settings.stateDirectory() != null;
        dictionariesBytes = 2 * Dictionary.footprint(settings.dictionaryBytes());
        boolean indexed = settings.node().encoding().scheme() != Scheme.PACKET;
        // The kernel pages stored dictionaries in and out, so only their index must fit.
        seatBytes = HEAP_BYTES
                + CODECS_BYTES
                + (indexed ? SampleIndex.footprint(settings.dictionaryBytes()) : 0)
                + (stored ? 0 : dictionariesBytes);
        // Java keeps a third of its heap for short-lived objects.
        heapSeats = heapBytes * 2 / 3 / HEAP_BYTES;
        long memorySeats = Math.max(0, memoryBytes - RUNTIME_BYTES) / seatBytes;
        seats = (int) Math.min(Invitation.MAX_SPOKES, Math.min(heapSeats, memorySeats));
    }

    /** Of this machine, or of its container. */
    public static long machineBytes() {
        return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
    }

    public int seats() {
        return seats;
    }

    /** What a spoke needs beside its seat, if its dictionaries were to be stored and cannot be. */
    int seatsForDictionaries() {
        return (int) ((dictionariesBytes + seatBytes - 1) / seatBytes);
    }

    synchronized boolean take(int count, long nowNs) {
        if (taken + count > seats) {
            refused.mark(nowNs);
            return false;
        }
        taken += count;
        return true;
    }

    synchronized void give(int count) {
        taken -= count;
    }

    synchronized int taken() {
        return taken;
    }

    /** Whether a spoke is waiting for a seat. */
    synchronized boolean isWanted(long nowNs) {
        return refused.isWithin(WANTED_NS, nowNs);
    }

    public String limit() {
        String room = " has room for " + seats + (seats == 1 ? " spoke" : " spokes") + " at once, at ";
        return seats == heapSeats
                ? "Java's heap" + room + Units.formatBytes(HEAP_BYTES) + " each"
                : "--memory " + Units.formatBytes(memoryBytes) + room + Units.formatBytes(seatBytes) + " each";
    }

    public String cure() {
        return seats == heapSeats
                ? "raise it with REFRAIN_JAVA_OPTS=-XX:MaxRAMPercentage=75, or add memory"
                : "raise it" + (stored ? "" : ", give --state-dir") + ", or choose a smaller --dictionary at every end";
    }
}
