package org.refrain.common.wire;

import java.security.DigestException;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.SharedKey;

/**
 * Signs and verifies frames with the first 64 bits of HMAC-SHA-256. It is spelled out on the digest because the JDK's
 * {@code Mac} allocates on every call. Without a key it signs nothing, and accepts only unsigned frames.
 */
public final class Authenticator {
    static final int MAC_BYTES = 8;

    private static final int BLOCK_BYTES = 64;

    private final byte[] innerPad = new byte[BLOCK_BYTES];
    private final byte[] outerPad = new byte[BLOCK_BYTES];
    private final byte[] hash = new byte[32];
    private final @Nullable MessageDigest sha256;

    public Authenticator(@Nullable SharedKey key) {
        sha256 = key == null ? null : Digest.SHA256.create();
        byte[] secret = Arrays.copyOf(key == null ? new byte[0] : key.secret(), BLOCK_BYTES);
        for (int i = 0; i < BLOCK_BYTES; i++) {
            innerPad[i] = (byte) (secret[i] ^ 0x36);
            outerPad[i] = (byte) (secret[i] ^ 0x5C);
        }
    }

    public boolean hasKey() {
        return sha256 != null;
    }

    public boolean verify(WireFrame wire) {
        if (sha256 == null) {
            return !wire.isKeyed();
        }
        return wire.isKeyed() && mac(sha256, wire) == Bytes.i64(wire.frame().bytes(), wire.bodyEnd());
    }

    int flag() {
        return hasKey() ? WireFrame.KEYED : 0;
    }

    void sign(WireFrame wire) {
        if (sha256 != null) {
            Bytes.put64(wire.frame().bytes(), wire.bodyEnd(), mac(sha256, wire));
        }
    }

    private long mac(MessageDigest digest, WireFrame wire) {
        byte[] bytes = wire.frame().bytes();
        try {
            digest.update(innerPad);
            digest.update(bytes, 0, Ethernet.ADDRESSES_BYTES);
            digest.update(bytes, wire.typeOffset(), wire.bodyEnd() - wire.typeOffset());
            digest.digest(hash, 0, hash.length);
            digest.update(outerPad);
            digest.update(hash);
            digest.digest(hash, 0, hash.length);
        } catch (DigestException e) {
            throw new IllegalStateException("SHA-256 did not fit 32 bytes", e);
        }
        return Bytes.i64(hash, 0);
    }
}
