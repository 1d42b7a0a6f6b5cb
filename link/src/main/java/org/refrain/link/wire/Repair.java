package org.refrain.link.wire;

import org.refrain.common.wire.Cursor;

/**
 * A weighted sum of consecutive symbols of one stream. A symbol is a protected segment after two bytes of its length.
 *
 * <pre>
 * | timely, 1 bit, and the count less one, 7 bits | first symbol, 2 | sum |
 * </pre>
 */
public final class Repair implements Body {
    public static final int MAX_SYMBOLS = 128;
    public static final int LENGTH_BYTES = 2;

    private static final int HEADER_BYTES = 3;
    private static final int TIMELY = 0x80;

    /** How much longer a repair is than the longest segment that it covers. */
    public static final int OVERHEAD_BYTES = HEADER_BYTES + LENGTH_BYTES;

    /** Which of the two streams it belongs to. */
    public boolean timely;

    public int count;
    /** The low bits of the first symbol's number. */
    public int first;

    public byte[] bytes = new byte[0];
    public int start;
    public int end;

    public int length() {
        return end - start;
    }

    @Override
    public int wireLength() {
        return HEADER_BYTES + length();
    }

    @Override
    public void write(Cursor out) {
        out.putU8((timely ? TIMELY : 0) | (count - 1)).putU16(first).put(bytes, start, length());
    }

    /** Views the rest of what the cursor is over. */
    boolean read(Cursor in, byte[] underCursor) {
        int lead = in.u8();
        timely = (lead & TIMELY) != 0;
        count = (lead & ~TIMELY) + 1;
        first = in.u16();
        bytes = underCursor;
        start = in.position();
        end = start + in.remaining();
        return length() >= LENGTH_BYTES && !in.isOverrun();
    }
}
