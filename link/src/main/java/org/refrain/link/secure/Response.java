package org.refrain.link.secure;

import org.jspecify.annotations.Nullable;

/**
 * The handshake's second datagram. It is shorter than the first, so a listener amplifies nothing.
 *
 * <pre>
 * | type 1 | Noise message, holding: index 3, refused 1 | MAC 8 |
 * </pre>
 *
 * @param index what the initiator is to call the session when it sends
 * @param refused another initiator holds the link with the same key
 */
record Response(int index, boolean refused) {
    private static final int MESSAGE = 1;
    private static final int PAYLOAD_BYTES = 4;

    static final int BYTES = MESSAGE + Handshake.OVERHEAD_BYTES + PAYLOAD_BYTES + TunnelKey.MAC_BYTES;

    static @Nullable Response read(Handshake handshake, byte[] datagram) {
        byte[] payload = handshake.read(datagram, MESSAGE, PAYLOAD_BYTES);
        return payload == null ? null : new Response(Session.u24(payload, 0), payload[3] != 0);
    }

    byte[] write(Handshake handshake, TunnelKey key, long initiationMac) {
        byte[] payload = new byte[PAYLOAD_BYTES];
        Session.put24(payload, 0, index);
        payload[3] = (byte) (refused ? 1 : 0);
        byte[] datagram = new byte[BYTES];
        datagram[0] = DatagramType.RESPONSE.code;
        handshake.write(payload, datagram, MESSAGE);
        key.sign(initiationMac, datagram, BYTES);
        return datagram;
    }
}
