package org.refrain.link.wire;

import org.refrain.common.wire.Cursor;

/**
 * What a receiver has seen. Datagrams tell the path's delay and loss; segments tell what to send again.
 *
 * <pre>
 * | largest, 2 | arrival, 4 | delay | undecided | received, 2 | floor, 2 | count, 1 | start, 2, if partial | ranges |
 * </pre>
 */
public final class Ack {
    public static final int MAX_RANGES = 48;
    public static final int MAX_BYTES = 17 + 4 * MAX_RANGES;
    public static final long DELAY_UNIT_NS = 32_000;
    /** It stands for any longer delay too. */
    public static final int MAX_DELAY_UNITS = 0x7FFF;

    private static final int PARTIAL = 0x80;

    /** The low bits of the highest datagram that arrived. */
    public int largest;
    /** When it did, on the receiver's clock. */
    public int arrivalMicros;
    /** How long ago that was. */
    public int delayUnits;
    /** How many datagrams, back from the largest, may only be late. A missing one before those is lost. */
    public int undecided;
    /** The low bits of the count of datagrams that arrived, without the undecided. */
    public int received;
    /** The low bits of the first segment that has neither arrived nor been given up. */
    public int floor;
    /** Whether the ranges tell only of the segments from {@link #start} to their end, as all would not fit. */
    public boolean partial;
    /** Where the ranges start, counted from the floor. */
    public int start;

    public int ranges;
    /** For each range, the segments that are missing, and then those that arrived. */
    public final int[] missing = new int[MAX_RANGES];

    public final int[] arrived = new int[MAX_RANGES];

    public int wireLength() {
        int length = 11 + numberBytes(delayUnits) + numberBytes(undecided) + (partial ? 2 : 0);
        for (int i = 0; i < ranges; i++) {
            length += numberBytes(missing[i]) + numberBytes(arrived[i]);
        }
        return length;
    }

    public void write(Cursor out) {
        out.putU16(largest).putI32(arrivalMicros).putNumber(delayUnits).putNumber(undecided);
        out.putU16(received).putU16(floor).putU8(ranges | (partial ? PARTIAL : 0));
        if (partial) {
            out.putU16(start);
        }
        for (int i = 0; i < ranges; i++) {
            out.putNumber(missing[i]).putNumber(arrived[i]);
        }
    }

    boolean read(Cursor in) {
        largest = in.u16();
        arrivalMicros = in.i32();
        delayUnits = in.number();
        undecided = in.number();
        received = in.u16();
        floor = in.u16();
        int count = in.u8();
        partial = (count & PARTIAL) != 0;
        start = partial ? in.u16() : 0;
        ranges = Math.min(count & ~PARTIAL, MAX_RANGES);
        for (int i = 0; i < ranges; i++) {
            missing[i] = in.number();
            arrived[i] = in.number();
        }
        return ranges == (count & ~PARTIAL) && !in.isOverrun();
    }

    private static int numberBytes(int value) {
        return value < 0x80 ? 1 : 2;
    }
}
