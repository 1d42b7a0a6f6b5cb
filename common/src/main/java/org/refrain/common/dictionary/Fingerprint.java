package org.refrain.common.dictionary;

import java.security.DigestException;
import java.security.MessageDigest;
import org.refrain.common.frame.Bytes;

/** The first 16 bytes of a payload's digest. One instance is reused from payload to payload. */
public final class Fingerprint {
    public static final int BYTES = 16;

    private final MessageDigest digest;
    private final boolean md5;
    private final byte[] value;

    public Fingerprint(MessageDigest digest) {
        this.digest = digest;
        md5 = digest.getAlgorithm().equals("MD5");
        value = new byte[digest.getDigestLength()];
    }

    public Fingerprint of(byte[] bytes, int start, int length) {
        digest.update(bytes, start, length);
        try {
            digest.digest(value, 0, value.length);
        } catch (DigestException e) {
            throw new IllegalStateException("the digest misstates its length", e);
        }
        return this;
    }

    /** Whether {@link #ofQuickHash} can stand in. Whoever chose another digest than MD5 keeps it. */
    boolean allowsQuickHash(int length) {
        return md5 && length >= QuickHash.STRIPE_BYTES;
    }

    Fingerprint ofQuickHash(byte[] bytes, int start, int length) {
        QuickHash.hash(bytes, start, length, value);
        return this;
    }

    /** The first four bytes, by which the dictionary is indexed and most references are made. */
    public int name() {
        return Bytes.i32(value, 0);
    }

    public long high() {
        return Bytes.i64(value, 0);
    }

    public long low() {
        return Bytes.i64(value, Long.BYTES);
    }
}
