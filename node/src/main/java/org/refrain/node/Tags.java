package org.refrain.node;

import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** Up to two VLAN tags, as one number. No tag starts with a zero, so the number also tells how many there are. */
final class Tags {
    static final long NONE = 0;
    /** Stands for any more than two. */
    static final long TOO_MANY = -2;

    private Tags() {}

    static long of(byte[] bytes, int from, int to) {
        return switch (to - from) {
            case 0 -> NONE;
            case Integer.BYTES -> Integer.toUnsignedLong(Bytes.i32(bytes, from));
            case Long.BYTES -> Bytes.i64(bytes, from);
            default -> TOO_MANY;
        };
    }

    static long of(Frame frame, int typeOffset) {
        return of(frame.bytes(), Ethernet.ADDRESSES_BYTES, typeOffset);
    }

    static int length(long tags) {
        if (tags == NONE) {
            return 0;
        }
        return tags >>> Integer.SIZE == 0 ? Integer.BYTES : Long.BYTES;
    }

    /** Returns where they end. */
    static int write(long tags, byte[] bytes, int at) {
        if (length(tags) == Long.BYTES) {
            Bytes.put64(bytes, at, tags);
        } else if (tags != NONE) {
            Bytes.put32(bytes, at, (int) tags);
        }
        return at + length(tags);
    }
}
