package org.refrain.link.fec;

import java.util.Arrays;
import org.refrain.link.wire.Repair;
import org.refrain.link.wire.Segment;

/** Numbers the segments of one stream, and makes repairs from the latest. */
public final class RepairEncoder {
    private final Symbols symbols;
    private final Repair repair = new Repair();
    private long next;

    public RepairEncoder(boolean timely, int maxDatagramBytes) {
        symbols = new Symbols(Repair.MAX_SYMBOLS, maxDatagramBytes);
        repair.timely = timely;
        repair.bytes = new byte[maxDatagramBytes];
    }

    /** Marks the segment as protected, and returns its symbol's number. It must be sent as it then is. */
    public long add(Segment segment) {
        segment.flags |= Segment.PROTECTED | (repair.timely ? Segment.TIMELY : 0);
        segment.symbol = (int) next;
        symbols.put(next, segment);
        return next++;
    }

    /** A repair of the latest {@code count} symbols, for the datagram of that number. It is valid until the next call. */
    public Repair repair(int count, long datagram) {
        Arrays.fill(repair.bytes, 0, repair.end, (byte) 0);
        repair.count = count;
        repair.first = (int) (next - count);
        repair.end = 0;
        for (long symbol = next - count; symbol < next; symbol++) {
            repair.end = Math.max(repair.end, symbols.addTo(repair.bytes, Gf256.coefficient(datagram, symbol), symbol));
        }
        return repair;
    }
}
