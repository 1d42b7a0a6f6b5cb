package org.refrain.link.wire;

import org.refrain.common.wire.Cursor;

/**
 * A datagram's worth of bundles: the end or middle of one, then the start of the next. It is the unit that is
 * acknowledged and sent again. One with neither part only fills a datagram, to try the path's size.
 *
 * <pre>
 * | number, 2 | flags, 1 | symbol, 2, if protected | length of the continued part, 2, if a bundle also begins | bytes |
 * </pre>
 */
public final class Segment implements Body {
    public static final int HEADER_BYTES = 3;
    public static final int SPLIT_BYTES = 2;
    public static final int SYMBOL_BYTES = 2;

    /** It starts with more of the bundle that the segment before left unfinished. */
    public static final int CONTINUES = 0x01;
    /** A bundle begins in it, and takes its number. */
    public static final int BEGINS = 0x02;
    /** Its last bundle goes on in the next segment. */
    public static final int UNFINISHED = 0x04;

    /** Repairs may follow, for which the receiver keeps a copy. */
    public static final int PROTECTED = 0x08;
    /** Those are of the stream for calls. */
    public static final int TIMELY = 0x10;

    public static final int RESENT = 0x80;

    private static final int KNOWN_FLAGS = CONTINUES | BEGINS | UNFINISHED | PROTECTED | TIMELY | RESENT;

    /** Only its low 16 bits, in a segment that was just read. */
    public long number;

    public int flags;
    /** The low bits of its number among the protected segments of its stream. */
    public int symbol;

    public byte[] bytes = new byte[0];
    public int start;
    /** Where the continued part ends and the new bundle begins. */
    public int split;

    public int end;

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public boolean isFiller() {
        return !has(CONTINUES | BEGINS);
    }

    public int length() {
        return end - start;
    }

    /** On the wire, were it not protected. */
    public int bareLength() {
        return HEADER_BYTES + (isSplit() ? SPLIT_BYTES : 0) + length();
    }

    @Override
    public int wireLength() {
        return bareLength() + (has(PROTECTED) ? SYMBOL_BYTES : 0);
    }

    @Override
    public void write(Cursor out) {
        out.putU16((int) number).putU8(flags);
        if (has(PROTECTED)) {
            out.putU16(symbol);
        }
        if (isSplit()) {
            out.putU16(split - start);
        }
        out.put(bytes, start, length());
    }

    /** Views the rest of what the cursor is over. */
    public boolean read(Cursor in, byte[] underCursor) {
        number = in.u16();
        flags = in.u8();
        symbol = has(PROTECTED) ? in.u16() : 0;
        int continued = isSplit() ? in.u16() : 0;
        bytes = underCursor;
        start = in.position();
        end = start + in.remaining();
        split = has(BEGINS) ? start + continued : end;
        return split <= end && (flags & ~KNOWN_FLAGS) == 0 && !in.isOverrun();
    }

    /** Copies another segment into this one's own bytes, which must be long enough. */
    public void copy(Segment other) {
        number = other.number;
        flags = other.flags;
        start = 0;
        split = other.split - other.start;
        end = other.length();
        System.arraycopy(other.bytes, other.start, bytes, 0, end);
    }

    private boolean isSplit() {
        return has(CONTINUES) && has(BEGINS);
    }
}
