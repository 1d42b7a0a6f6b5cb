package org.refrain.common.settings;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.refrain.common.Failure;

/** The hash that names payloads. The order is part of the wire format. */
public enum Digest {
    MD5("MD5"),
    SHA256("SHA-256");

    private final String algorithm;

    Digest(String algorithm) {
        this.algorithm = algorithm;
    }

    public MessageDigest create() {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new Failure("this Java runtime has no " + algorithm, "choose another --fingerprint");
        }
    }
}
