package org.refrain.link.wire;

import org.refrain.common.frame.Bytes;
import org.refrain.common.wire.Cursor;

/**
 * A view of one datagram. Numbers in it are still their low 16 bits.
 *
 * <pre>
 * | version and flags, 1 | number, 2 | more flags and padding's length, 1 | floor, 2 | ack | body | padding | seal |
 * </pre>
 */
public final class Datagram {
    public static final int VERSION = 2;
    /** The flags and the number. */
    public static final int HEADER_BYTES = 3;
    /** What the second byte of flags and a floor add. */
    public static final int FLOOR_BYTES = 3;

    public static final int ACK = 0x1;
    public static final int SEGMENT = 0x2;
    /** The sender wants its acknowledgement at once. */
    public static final int ACK_SOON = 0x4;

    public static final int MORE = 0x8;
    public static final int REPAIR = 0x80;
    public static final int FLOOR = 0x40;
    public static final int PADDING_MASK = 0x3F;

    private final Cursor in = new Cursor();
    private final Ack ack = new Ack();
    private final Segment segment = new Segment();
    private final Repair repair = new Repair();
    private int flags;
    private int more;
    private int floor;

    public static boolean hasOurVersion(byte[] bytes, int from, int to) {
        return from < to && Bytes.u8(bytes, from) >> 4 == VERSION;
    }

    public static int lowNumber(byte[] bytes, int from) {
        return Bytes.u16(bytes, from + 1);
    }

    /** Views the bytes before the seal, and returns whether they are well formed. */
    public boolean parse(byte[] bytes, int from, int to) {
        flags = in.over(bytes, from, to).u8();
        in.u16();
        more = (flags & MORE) == 0 ? 0 : in.u8();
        if (in.isOverrun() || (hasRepair() && hasSegment())) {
            return false;
        }
        in.over(bytes, in.position(), to - (more & PADDING_MASK));
        floor = hasFloor() ? in.u16() : 0;
        if (hasAck() && !ack.read(in)) {
            return false;
        }
        if (hasRepair()) {
            return repair.read(in, bytes);
        }
        return (hasSegment() ? segment.read(in, bytes) : in.remaining() == 0) && !in.isOverrun();
    }

    public boolean wantsAckSoon() {
        return (flags & ACK_SOON) != 0;
    }

    public boolean hasAck() {
        return (flags & ACK) != 0;
    }

    public Ack ack() {
        return ack;
    }

    public boolean hasSegment() {
        return (flags & SEGMENT) != 0;
    }

    public Segment segment() {
        return segment;
    }

    public boolean hasRepair() {
        return (more & REPAIR) != 0;
    }

    public Repair repair() {
        return repair;
    }

    public boolean hasFloor() {
        return (more & FLOOR) != 0;
    }

    /** No segment below this one will be sent again. */
    public int floor() {
        return floor;
    }
}
