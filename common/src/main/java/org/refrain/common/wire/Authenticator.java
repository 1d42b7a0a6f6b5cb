package org.refrain.common.wire;

import org.jspecify.annotations.Nullable;
import org.refrain.common.check.Hmac;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.settings.SharedKey;

/**
 * Signs and verifies frames with the first 64 bits of HMAC-SHA-256. Without a key it signs nothing, and accepts only
 * unsigned frames.
 */
public final class Authenticator {
    static final int MAC_BYTES = 8;

    private final @Nullable Hmac hmac;

    public Authenticator(@Nullable SharedKey key) {
        hmac = key == null ? null : new Hmac(key.secret());
    }

    public boolean hasKey() {
        return hmac != null;
    }

    public boolean verify(WireFrame wire) {
        if (hmac == null) {
            return !wire.isKeyed();
        }
        return wire.isKeyed() && mac(hmac, wire) == Bytes.i64(wire.frame().bytes(), wire.bodyEnd());
    }

    int flag() {
        return hasKey() ? WireFrame.KEYED : 0;
    }

    void sign(WireFrame wire) {
        if (hmac != null) {
            Bytes.put64(wire.frame().bytes(), wire.bodyEnd(), mac(hmac, wire));
        }
    }

    private static long mac(Hmac hmac, WireFrame wire) {
        byte[] bytes = wire.frame().bytes();
        hmac.begin().add(bytes, 0, Ethernet.ADDRESSES_BYTES);
        hmac.add(bytes, wire.typeOffset(), wire.bodyEnd() - wire.typeOffset());
        return Bytes.i64(hmac.finish(), 0);
    }
}
