package org.refrain.common.segment;

/** The 16-bit words that headers and checksums consist of. */
final class Words {
    private Words() {}

    static int get(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }

    static void put(byte[] bytes, int at, int value) {
        bytes[at] = (byte) (value >> 8);
        bytes[at + 1] = (byte) value;
    }
}
