package org.refrain.link.secure;

import org.jspecify.annotations.Nullable;

/** A datagram's first byte: the format's version in its high four bits, and what follows in its low four. */
enum DatagramType {
    INITIATION(0x11, Initiation.BYTES, Initiation.BYTES),
    RESPONSE(0x12, Response.BYTES, Response.BYTES),
    DATA(0x13, Session.OVERHEAD_BYTES + 1, SecureChannel.MAX_DATAGRAM_BYTES),
    PING(0x14, Session.OVERHEAD_BYTES, Session.OVERHEAD_BYTES),
    PONG(0x15, Session.OVERHEAD_BYTES, Session.OVERHEAD_BYTES),
    CLOSE(0x16, Session.OVERHEAD_BYTES, Session.OVERHEAD_BYTES),
    RECALL(0x17, Recall.BYTES, Recall.BYTES);

    private static final DatagramType[] ALL = values();

    final byte code;
    private final int minBytes;
    private final int maxBytes;

    DatagramType(int code, int minBytes, int maxBytes) {
        this.code = (byte) code;
        this.minBytes = minBytes;
        this.maxBytes = maxBytes;
    }

    boolean isOnlyForInitiator() {
        return this == RESPONSE || this == RECALL;
    }

    /** Null for another version, an unknown type, or a length that the type cannot have. */
    static @Nullable DatagramType of(byte[] datagram, int length) {
        for (DatagramType type : ALL) {
            if (length >= type.minBytes && length <= type.maxBytes && datagram[0] == type.code) {
                return type;
            }
        }
        return null;
    }
}
