package org.refrain.common.wire;

/**
 * One piece of a payload that was asked for. No pieces at all means that the compressor does not have it either.
 *
 * @param compressed whether the joined pieces are a zstd block
 */
@SuppressWarnings("ArrayRecordComponent") // Read once and never compared.
public record Repair(int name, boolean compressed, int index, int count, byte[] bytes) implements Message {
    /** The bytes of a repair's fields before the piece itself. */
    public static final int FIELD_BYTES = 8;

    public static Repair gone(int name) {
        return new Repair(name, false, 0, 0, new byte[0]);
    }

    static Repair read(Cursor in) {
        int name = in.i32();
        int place = in.u8();
        return new Repair(name, in.u8() != 0, place >> 4, place & 0xF, in.bytes(in.u16()));
    }

    @Override
    public void write(Cursor out) {
        out.putI32(name).putU8(index << 4 | count).putU8(compressed ? 1 : 0);
        out.putU16(bytes.length).put(bytes, 0, bytes.length);
    }

    @Override
    public Kind kind() {
        return Kind.REPAIR;
    }

    @Override
    public boolean isForward() {
        return true;
    }

    @Override
    public String toString() {
        return "Repair[name=" + name + ", piece=" + index + " of " + count + ", bytes=" + bytes.length + "]";
    }
}
