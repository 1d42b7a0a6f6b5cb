package org.refrain.common.settings;

/** The secret with which both ends authenticate their frames. */
public final class SharedKey {
    public static final int BYTES = 32;

    private final byte[] secret;

    public SharedKey(byte[] secret) {
        if (secret.length != BYTES) {
            throw new IllegalArgumentException("a key has " + BYTES + " bytes, not " + secret.length);
        }
        this.secret = secret.clone();
    }

    public byte[] secret() {
        return secret.clone();
    }
}
