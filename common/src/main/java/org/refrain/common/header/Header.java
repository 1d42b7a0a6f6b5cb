package org.refrain.common.header;

import java.util.Arrays;
import java.util.HexFormat;

/** A frame's header, taken apart into a skeleton and fields, with what its flow has taught about those fields. */
public final class Header {
    /** Ethernet, IPv4 and TCP with timestamps. */
    private static final byte[] TEMPLATE = HexFormat.of()
            .parseHex("0000000000000000000000000800" + "4500000100004000400600010000000000000000"
                    + "0000000000000000000000008000000000010000" + "0101080a0000000000000000");

    /** For each field, what {@link Forecast} remembers of it. */
    final long[] memories = new long[Field.COUNT];
    /** The flow's frames for each bundle, in {@link Forecast}'s fixed point. */
    long pace;

    private final Skeleton skeleton = new Skeleton();
    private final int[] values = new int[Field.COUNT];

    /** The reference that both ends have from the start. */
    public static Header template() {
        Header header = new Header();
        header.skeleton.copy(TEMPLATE, TEMPLATE.length, Prefix.NONE);
        header.pace = Forecast.ONE;
        for (Field counter : new Field[] {Field.IP_ID, Field.OUTER_IP_ID, Field.SHORT_COUNTER, Field.LONG_COUNTER}) {
            header.memories[counter.index()] = Forecast.ONE;
        }
        return header;
    }

    public Skeleton skeleton() {
        return skeleton;
    }

    /** The set of fields that this header has. */
    public int fields() {
        return skeleton.shape.fields() | Field.UNPLACED;
    }

    public boolean has(Field field) {
        return (fields() & field.bit()) != 0;
    }

    /** Zero for a field that the header lacks. */
    public int get(Field field) {
        return values[field.index()];
    }

    public void set(Field field, int value) {
        values[field.index()] = value;
    }

    public void set(Header other) {
        setContent(other);
        System.arraycopy(other.memories, 0, memories, 0, Field.COUNT);
        pace = other.pace;
    }

    /** Copies enough to rebuild the frame, though not to serve as a reference. */
    public void setContent(Header other) {
        skeleton.set(other.skeleton);
        System.arraycopy(other.values, 0, values, 0, Field.COUNT);
    }

    /** Gives each field that this header has the value that it has in the other. */
    public void copyFields(Header other) {
        System.arraycopy(other.values, 0, values, 0, Field.COUNT);
        for (int left = other.fields() & ~fields(); left != 0; left &= left - 1) {
            set(Field.firstOf(left), 0);
        }
    }

    /** The set of this header's fields that have another value in the other. */
    int differences(Header other) {
        int different = 0;
        for (int index = 0; index < Field.COUNT; index++) {
            different |= values[index] == other.values[index] ? 0 : 1 << index;
        }
        return different & fields();
    }

    /** Takes a frame's header apart. The padded length, the trailer's length and the caller's bits are left zero. */
    public void read(byte[] frame, int payloadStart, int prefix, int packetEnd) {
        skeleton.copy(frame, payloadStart, prefix);
        Arrays.fill(values, 0);
        set(Field.PAYLOAD_LENGTH, packetEnd - payloadStart);
        skeleton.cut(frame, values);
        Derived.exchangeLengths(skeleton.shape, frame, skeleton.bytes, packetEnd);
        Derived.exchangeChecksums(skeleton.shape, frame, skeleton.bytes, packetEnd);
    }

    /** Writes the covered bytes, all but their checksums. */
    public void write(byte[] frame) {
        skeleton.paste(values, frame);
        Derived.exchangeLengths(skeleton.shape, frame, frame, packetEnd());
    }

    /** Follows {@link #write}, once, when the payload is in place. */
    public void writeChecksums(byte[] frame) {
        Derived.exchangeChecksums(skeleton.shape, frame, frame, packetEnd());
    }

    /** Where the innermost packet ends. */
    public int packetEnd() {
        return skeleton.payloadStart() + get(Field.PAYLOAD_LENGTH);
    }

    /** Where the bytes that travel beside the record end. */
    public int payloadEnd() {
        return packetEnd() + get(Field.TRAILER_LENGTH);
    }

    public int frameLength() {
        return Math.max(payloadEnd(), get(Field.PADDED_LENGTH));
    }
}
