package org.refrain.appliance.netlink;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * A list of netlink attributes, to be written; and the means to read one.
 *
 * <pre>| length with this header, 2 | type, 2 | value, padded to 4 |</pre>
 */
final class Attributes {
    private static final int HEADER_BYTES = 4;
    private static final int NESTED = 0x8000;
    private static final int TYPE_MASK = 0x3FFF;

    private final ByteArrayOutputStream written = new ByteArrayOutputStream();

    /** Zeroed room for a C structure. */
    static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    static byte[] bytesOf(ByteBuffer struct) {
        byte[] bytes = new byte[struct.limit()];
        struct.get(0, bytes);
        return bytes;
    }

    static int padded(int bytes) {
        return (bytes + 3) & -4;
    }

    Attributes add(int type, byte[] value) {
        written.writeBytes(struct(HEADER_BYTES + padded(value.length))
                .putShort((short) (HEADER_BYTES + value.length))
                .putShort((short) type)
                .put(value)
                .array());
        return this;
    }

    Attributes add(int type, String text) {
        return add(type, (text + "\0").getBytes(StandardCharsets.UTF_8));
    }

    Attributes add(int type, Attributes nested) {
        return add(type | NESTED, nested.bytes());
    }

    Attributes addBigEndian(int type, int number) {
        return add(type, ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
    }

    byte[] bytes() {
        return written.toByteArray();
    }

    /** The value that a path of types leads to, each nested in the one before. */
    static Optional<ByteBuffer> find(ByteBuffer attributes, int... path) {
        Optional<ByteBuffer> found = Optional.of(attributes);
        for (int type : path) {
            found = found.flatMap(list -> child(list, type));
        }
        return found;
    }

    static String text(ByteBuffer value) {
        return StandardCharsets.UTF_8.decode(value).toString().replace("\0", "");
    }

    static ByteBuffer slice(ByteBuffer bytes, int from, int to) {
        return bytes.slice(from, to - from).order(ByteOrder.nativeOrder());
    }

    private static Optional<ByteBuffer> child(ByteBuffer list, int type) {
        int at = 0;
        while (at + HEADER_BYTES <= list.limit()) {
            int length = Short.toUnsignedInt(list.getShort(at));
            if (length < HEADER_BYTES || at + length > list.limit()) {
                break;
            }
            if ((list.getShort(at + Short.BYTES) & TYPE_MASK) == type) {
                return Optional.of(slice(list, at + HEADER_BYTES, at + length));
            }
            at += padded(length);
        }
        return Optional.empty();
    }
}
