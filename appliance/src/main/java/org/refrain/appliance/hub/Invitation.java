package org.refrain.appliance.hub;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.refrain.common.Failure;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.SharedKey;

/**
 * What one key file says: this key admits the spoke of this name.
 *
 * @param fingerprint tells one key from another, and gives neither away
 */
public record Invitation(String name, SharedKey key, String fingerprint) {
    public static final String SUFFIX = ".key";

    /** A kernel bridge takes 1,023 ports, and needs some for the rest of the network. */
    public static final int MAX_SPOKES = 1000;

    private static final String DEVICE_PREFIX = "rf-";

    static Invitation of(String name, SharedKey key) {
        MessageDigest sha256 = Digest.SHA256.create();
        sha256.update("refrain spoke".getBytes(StandardCharsets.US_ASCII));
        return new Invitation(name, key, HexFormat.of().formatHex(sha256.digest(key.secret()), 0, 8));
    }

    /** A device's name has at most 15 bytes. */
    public static void requireValidName(String name) {
        if (!name.matches("[a-zA-Z0-9][\\w.-]{0,11}")) {
            throw Failure.usage(
                    "'" + printable(name) + "' cannot name a spoke, whose device is " + DEVICE_PREFIX + "NAME",
                    "use up to 12 letters, digits, dots and dashes");
        }
    }

    public static String deviceOf(String name) {
        return DEVICE_PREFIX + name;
    }

    static String printable(String text) {
        return text.replaceAll("\\p{C}", "?");
    }

    /** A site that inherits a name must not inherit the bytes that were stored under it. */
    String stateFolder() {
        return name + "-" + fingerprint;
    }
}
