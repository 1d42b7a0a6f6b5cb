package org.refrain.appliance.status;

import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** The two ways through a box, and the figures that are derived from the counters of each. */
public enum Direction {
    OUTBOUND("LAN to WAN", Counter.BYTES_IN, Counter.BYTES_OUT),
    INBOUND("WAN to LAN", Counter.BYTES_OUT, Counter.BYTES_IN);

    private final String path;
    private final Counter lanBytes;
    private final Counter wanBytes;

    Direction(String path, Counter lanBytes, Counter wanBytes) {
        this.path = path;
        this.lanBytes = lanBytes;
        this.wanBytes = wanBytes;
    }

    String path() {
        return path;
    }

    /** The traffic as the hosts see it. */
    long lanBytes(Counters counters) {
        return counters.get(lanBytes);
    }

    /** The same frames as they crossed the WAN. */
    long wanBytes(Counters counters) {
        return counters.get(wanBytes);
    }

    static double hitPercent(Counters counters) {
        return percent(counters.get(Counter.HITS), counters.get(Counter.PAYLOADS));
    }

    /** Rounded to two decimals. */
    static double percent(long part, long whole) {
        return whole == 0 ? 0 : Math.round(10_000.0 * part / whole) / 100.0;
    }
}
