package org.refrain.link.secure;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;

/**
 * The handshake's first datagram. Its header is Noise's prologue, and is in the clear so that a replay is known cheaply.
 *
 * <pre>
 * | type 1 | key id 8 | instance 8 | attempt 4 | Noise message, holding: index 3, keepalive 2 | MAC 8 |
 * </pre>
 *
 * @param index what the responder is to call the session when it sends
 */
record Initiation(int index, int keepaliveSeconds) {
    private static final int KEY_ID = 1;
    private static final int INSTANCE = 9;
    private static final int ATTEMPT = 17;
    private static final int MESSAGE = 21;
    private static final int PAYLOAD_BYTES = 5;

    static final int BYTES = MESSAGE + Handshake.OVERHEAD_BYTES + PAYLOAD_BYTES + TunnelKey.MAC_BYTES;

    static long keyId(byte[] datagram) {
        return Bytes.i64(datagram, KEY_ID);
    }

    /** A random number that the initiator drew when it started. */
    static long instance(byte[] datagram) {
        return Bytes.i64(datagram, INSTANCE);
    }

    /** Counts the instance's initiations from 1, and so does the work of a timestamp. */
    static long attempt(byte[] datagram) {
        return Integer.toUnsignedLong(Bytes.i32(datagram, ATTEMPT));
    }

    static long mac(byte[] datagram) {
        return Bytes.i64(datagram, BYTES - TunnelKey.MAC_BYTES);
    }

    static byte[] prologue(byte[] datagram) {
        return Arrays.copyOf(datagram, MESSAGE);
    }

    /** A datagram that holds only its header so far. */
    static byte[] begin(long keyId, long instance, int attempt) {
        byte[] datagram = new byte[BYTES];
        datagram[0] = DatagramType.INITIATION.code;
        Bytes.put64(datagram, KEY_ID, keyId);
        Bytes.put64(datagram, INSTANCE, instance);
        Bytes.put32(datagram, ATTEMPT, attempt);
        return datagram;
    }

    static @Nullable Initiation read(Handshake handshake, byte[] datagram) {
        byte[] payload = handshake.read(datagram, MESSAGE, PAYLOAD_BYTES);
        return payload == null ? null : new Initiation(Session.u24(payload, 0), Bytes.u16(payload, 3));
    }

    void write(Handshake handshake, TunnelKey key, byte[] datagram) {
        byte[] payload = new byte[PAYLOAD_BYTES];
        Session.put24(payload, 0, index);
        Bytes.put16(payload, 3, keepaliveSeconds);
        handshake.write(payload, datagram, MESSAGE);
        key.sign(0, datagram, BYTES);
    }
}
