package org.refrain.common.wire;

/** One piece of a model: a zstd dictionary that the compressor has trained, itself compressed as one zstd frame. */
@SuppressWarnings("ArrayRecordComponent") // Read once and never compared.
public record ModelPiece(int serial, int index, int count, byte[] bytes) implements Message {
    public static final int MAX_BYTES = 1200;
    public static final int MAX_COUNT = 63;
    public static final int MAX_MODEL_BYTES = 128 << 10;

    /** Where the decompressor keeps the model of this serial number. */
    public static int slotOf(int serial) {
        return 1 + serial % (EncodedFrame.MODEL_SLOTS - 1);
    }

    /** What {@link Status#modelPieces} is once all have arrived. */
    public static long allOf(int count) {
        return (1L << count) - 1;
    }

    static ModelPiece read(Cursor in) {
        return new ModelPiece(in.u16(), in.u8(), in.u8(), in.bytes(in.u16()));
    }

    @Override
    public void write(Cursor out) {
        out.putU16(serial).putU8(index).putU8(count).putU16(bytes.length).put(bytes, 0, bytes.length);
    }

    @Override
    public Kind kind() {
        return Kind.MODEL_PIECE;
    }

    @Override
    public boolean isForward() {
        return true;
    }

    @Override
    public String toString() {
        return "ModelPiece[serial=" + serial + ", piece=" + index + " of " + count + ", bytes=" + bytes.length + "]";
    }
}
