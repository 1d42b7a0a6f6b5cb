package org.refrain.common.check;

import java.security.DigestException;
import java.security.MessageDigest;
import java.util.Arrays;
import org.refrain.common.settings.Digest;

/** HMAC-SHA-256. It is spelled out on the digest because the JDK's {@code Mac} allocates on every call. */
public final class Hmac {
    private static final int BLOCK_BYTES = 64;

    private final byte[] innerPad = new byte[BLOCK_BYTES];
    private final byte[] outerPad = new byte[BLOCK_BYTES];
    private final byte[] hash = new byte[32];
    private final MessageDigest sha256 = Digest.SHA256.create();

    /** The secret has at most 64 bytes. */
    public Hmac(byte[] secret) {
        byte[] padded = Arrays.copyOf(secret, BLOCK_BYTES);
        for (int i = 0; i < BLOCK_BYTES; i++) {
            innerPad[i] = (byte) (padded[i] ^ 0x36);
            outerPad[i] = (byte) (padded[i] ^ 0x5C);
        }
    }

    public Hmac begin() {
        sha256.update(innerPad);
        return this;
    }

    public Hmac add(byte[] bytes, int from, int length) {
        sha256.update(bytes, from, length);
        return this;
    }

    /** The 32 bytes of the result, valid until the next one. */
    public byte[] finish() {
        try {
            sha256.digest(hash, 0, hash.length);
            sha256.update(outerPad);
            sha256.update(hash);
            sha256.digest(hash, 0, hash.length);
        } catch (DigestException e) {
            throw new IllegalStateException("SHA-256 did not fit 32 bytes", e);
        }
        return hash;
    }
}
