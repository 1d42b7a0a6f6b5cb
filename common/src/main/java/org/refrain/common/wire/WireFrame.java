package org.refrain.common.wire;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;

/**
 * A view of the envelope that every frame under our EtherType has.
 *
 * <pre>
 * | addresses | VLAN tags | EtherType | version and type, 1 | flags, 1 | length, 2 | check, 4 | body | MAC, 0 or 8 |
 * </pre>
 */
public final class WireFrame {
    public static final int VERSION = 1;
    public static final int HEADER_BYTES = 8;
    static final int KEYED = 0x80;

    private static final int FLAGS = 1;
    private static final int LENGTH = 2;
    private static final int CHECK = 4;
    private static final Type[] TYPES = Type.values();

    /** The order is part of the wire format. */
    public enum Type {
        CONTROL,
        /** The payload is one that is stored. */
        REPEAT,
        /** The payload is runs of stored ones, and literal bytes. */
        PARTS,
        /** The payload is compressed with stored ones as its history. */
        SYNC
    }

    private Frame frame = new Frame(0);
    private int start;

    /** Views a frame whose EtherType is at {@code typeOffset}, and returns whether it is whole and of a known kind. */
    public boolean wrap(Frame viewed, int typeOffset) {
        frame = viewed;
        start = typeOffset + 2;
        return start + HEADER_BYTES <= frame.length()
                && version() == VERSION
                && (frame.bytes()[start] & 0xF) < TYPES.length
                && bodyStart() <= bodyEnd()
                && end() <= frame.length();
    }

    /** Starts a frame that already holds addresses and tags up to {@code typeOffset}. The body follows. */
    void begin(Frame target, int typeOffset, int etherType, Type type) {
        frame = target;
        start = typeOffset + 2;
        Bytes.put16(frame.bytes(), typeOffset, etherType);
        frame.bytes()[start] = (byte) (VERSION << 4 | type.ordinal());
    }

    /** Completes the header, leaving room for the MAC if the flags say so. */
    void finish(int flags, int bodyEnd) {
        int end = bodyEnd + macBytes(flags);
        frame.bytes()[start + FLAGS] = (byte) flags;
        Bytes.put16(frame.bytes(), start + LENGTH, end - start);
        frame.setLength(end);
    }

    public void setCheck(int check) {
        Bytes.put32(frame.bytes(), start + CHECK, check);
    }

    public Frame frame() {
        return frame;
    }

    /** 0 if the frame ends at its EtherType. */
    public int version() {
        return start < frame.length() ? Bytes.u8(frame.bytes(), start) >> 4 : 0;
    }

    public Type type() {
        return TYPES[frame.bytes()[start] & 0xF];
    }

    public boolean isKeyed() {
        return (flags() & KEYED) != 0;
    }

    public int check() {
        return Bytes.i32(frame.bytes(), start + CHECK);
    }

    public int typeOffset() {
        return start - 2;
    }

    int flags() {
        return Bytes.u8(frame.bytes(), start + FLAGS);
    }

    int bodyStart() {
        return start + HEADER_BYTES;
    }

    int bodyEnd() {
        return end() - macBytes(flags());
    }

    /** Anything after this is Ethernet's padding. */
    private int end() {
        return start + Bytes.u16(frame.bytes(), start + LENGTH);
    }

    private static int macBytes(int flags) {
        return (flags & KEYED) == 0 ? 0 : Authenticator.MAC_BYTES;
    }
}
