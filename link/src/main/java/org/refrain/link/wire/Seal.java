package org.refrain.link.wire;

import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.refrain.common.check.Hmac;
import org.refrain.common.frame.Bytes;

/**
 * Ends a datagram. It covers the datagram's whole number and a secret of the session and direction, so that a damaged,
 * stale or reflected datagram fails. With a key it is 64 bits of an HMAC, which a forger fails too.
 */
public final class Seal {
    private static final int SALT_BYTES = 8;

    private final byte[] prefix = new byte[SALT_BYTES + Long.BYTES];
    private final CRC32C crc = new CRC32C();
    private final @Nullable Hmac hmac;

    public Seal(byte[] secret, boolean keyed) {
        hmac = keyed ? new Hmac(secret) : null;
        System.arraycopy(secret, 0, prefix, 0, SALT_BYTES);
    }

    /** A random number that belongs to this direction of this session. */
    public long salt() {
        return Bytes.i64(prefix, 0);
    }

    public int length() {
        return hmac == null ? Integer.BYTES : Long.BYTES;
    }

    /** Appends the seal to a datagram that starts at 0, and returns the new end. */
    public int append(byte[] datagram, int end, long number) {
        long value = of(datagram, 0, end, number);
        if (hmac == null) {
            Bytes.put32(datagram, end, (int) value);
        } else {
            Bytes.put64(datagram, end, value);
        }
        return end + length();
    }

    /** Whether the seal that starts at {@code sealAt} is right. */
    public boolean fits(byte[] bytes, int from, int sealAt, long number) {
        return of(bytes, from, sealAt, number) == (hmac == null ? Bytes.i32(bytes, sealAt) : Bytes.i64(bytes, sealAt));
    }

    private long of(byte[] bytes, int from, int to, long number) {
        Bytes.put64(prefix, SALT_BYTES, number);
        if (hmac != null) {
            return Bytes.i64(
                    hmac.begin()
                            .add(prefix, SALT_BYTES, Long.BYTES)
                            .add(bytes, from, to - from)
                            .finish(),
                    0);
        }
        crc.reset();
        crc.update(prefix);
        crc.update(bytes, from, to - from);
        return (int) crc.getValue();
    }
}
