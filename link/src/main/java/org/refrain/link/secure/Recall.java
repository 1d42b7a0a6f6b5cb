package org.refrain.link.secure;

/**
 * A restarted responder's word to the initiator that it last had. It can be replayed, so it only prompts a ping.
 *
 * <pre>| type 1 | MAC 8 |</pre>
 */
final class Recall {
    static final int BYTES = 1 + TunnelKey.MAC_BYTES;

    private Recall() {}

    static byte[] write(TunnelKey key) {
        byte[] datagram = new byte[BYTES];
        datagram[0] = DatagramType.RECALL.code;
        key.sign(0, datagram, BYTES);
        return datagram;
    }
}
