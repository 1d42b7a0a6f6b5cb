package org.refrain.link.secure;

import com.southernstorm.noise.protocol.DHState;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;
import org.refrain.common.settings.SharedKey;

/** Everything that a tunnel derives from the one secret in its key file. */
final class TunnelKey {
    static final int MAC_BYTES = Long.BYTES;

    private final SharedKey shared;
    private final Mac handshakeMac;
    // These cost milliseconds, which a hub should not spend on a spoke that never calls.
    private @Nullable DHState initiatorPair;
    private @Nullable DHState responderPair;

    TunnelKey(SharedKey shared) {
        this.shared = shared;
        handshakeMac = hmac(derive(shared, "mac"));
    }

    /** Tells a listener which key to try. It says nothing about the key or its name. */
    static long idOf(SharedKey key) {
        return Bytes.i64(derive(key, "id"), 0);
    }

    long id() {
        return idOf(shared);
    }

    DHState initiatorPair() {
        if (initiatorPair == null) {
            initiatorPair = Handshake.keyPair(derive(shared, "initiator"));
        }
        return initiatorPair;
    }

    DHState responderPair() {
        if (responderPair == null) {
            responderPair = Handshake.keyPair(derive(shared, "responder"));
        }
        return responderPair;
    }

    /**
     * Ends a handshake datagram with a MAC, which spares its reader the curve's arithmetic on a forged one.
     *
     * @param context the MAC of the datagram that this one answers, or 0
     */
    void sign(long context, byte[] datagram, int length) {
        Bytes.put64(datagram, length - MAC_BYTES, mac(context, datagram, length));
    }

    boolean verify(long context, byte[] datagram, int length) {
        return mac(context, datagram, length) == Bytes.i64(datagram, length - MAC_BYTES);
    }

    private long mac(long context, byte[] datagram, int length) {
        byte[] prefix = new byte[Long.BYTES];
        Bytes.put64(prefix, 0, context);
        handshakeMac.update(prefix);
        handshakeMac.update(datagram, 0, length - MAC_BYTES);
        return Bytes.i64(handshakeMac.doFinal(), 0);
    }

    private static byte[] derive(SharedKey key, String purpose) {
        return hmac(key.secret()).doFinal(("refrain tunnel 1 " + purpose).getBytes(StandardCharsets.US_ASCII));
    }

    private static Mac hmac(byte[] secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret, mac.getAlgorithm()));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java has HMAC-SHA-256", e);
        } finally {
            Arrays.fill(secret, (byte) 0);
        }
    }
}
