package org.refrain.appliance.status;

import java.util.Locale;
import org.refrain.common.Internal;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * What crossed and what that gained, in bytes. Every form of the status takes "saved" from here. A dropped frame is
 * not a saving, so LAN less WAN may be more than what is saved.
 *
 * @param lossRepair retransmissions and repair packets
 * @param upkeep all else that Refrain sent of its own to carry this traffic, whichever way that went
 */
@Internal
public record Traffic(long lan, long wan, long repeats, long compression, long headers, long lossRepair, long upkeep) {
    public static final Traffic NONE = new Traffic(0, 0, 0, 0, 0, 0, 0);

    /** Below this, a handshake outweighs the traffic, and a share would say nothing of the link. */
    private static final long ENOUGH_BYTES = 100_000;

    static Traffic of(Direction direction, Counters counters) {
        long control = counters.get(Counter.CONTROL_BYTES_SENT) + counters.get(Counter.CONTROL_BYTES_RECEIVED);
        long lossRepair = counters.get(Counter.LOSS_REPAIR_BYTES);
        return new Traffic(
                direction.lanBytes(counters),
                direction.wanBytes(counters) + control,
                counters.get(Counter.SAVED_WHOLE_BYTES) + counters.get(Counter.SAVED_PARTIAL_BYTES),
                counters.get(Counter.SAVED_COMPRESSION_BYTES),
                counters.get(Counter.SAVED_HEADER_BYTES),
                lossRepair,
                control - lossRepair + counters.get(Counter.LINK_OVERHEAD_BYTES));
    }

    Traffic plus(Traffic other) {
        return new Traffic(
                lan + other.lan,
                wan + other.wan,
                repeats + other.repeats,
                compression + other.compression,
                headers + other.headers,
                lossRepair + other.lossRepair,
                upkeep + other.upkeep);
    }

    public long gains() {
        return repeats + compression + headers;
    }

    public long costs() {
        return lossRepair + upkeep;
    }

    public long saved() {
        return gains() - costs();
    }

    public double savedPercent() {
        return Direction.percent(saved(), lan);
    }

    public boolean isEnoughToJudge() {
        return lan >= ENOUGH_BYTES;
    }

    public String savedShare() {
        return share(saved(), lan);
    }

    /** For people: rounded down, so that it never claims 100%, and never negative, since that has no bound. */
    public static String share(long saved, long whole) {
        if (whole < ENOUGH_BYTES) {
            return "too few bytes";
        }
        return saved <= 0 ? "nothing" : String.format(Locale.ROOT, "%.1f%%", Math.floor(1000.0 * saved / whole) / 10);
    }
}
