package org.refrain.compressor.bundle;

import org.refrain.common.bundle.Bundles;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Layout;
import org.refrain.compressor.search.Entropy;

/**
 * Recognises the payloads of TLS, QUIC, SSH, ESP and WireGuard, which can never repeat. It goes by what a flow has shown,
 * never by randomness alone: archives and media look random too, and do repeat.
 */
final class Ciphertext {
    private static final int ESP = 50;
    private static final int ESP_IN_UDP_PORT = 4500;
    private static final int HTTPS_PORT = 443;
    private static final int SSH_BANNER = 0x5353_482D;
    private static final int WIREGUARD_DATA = 0x0400_0000;
    private static final int QUIC_VERSION_2 = 0x6B33_43CF;
    private static final int TLS_HANDSHAKE = 0x16;
    private static final int TLS_DATA = 0x17;
    private static final int TLS_HEADER_BYTES = 5;
    private static final int CLIENT_HELLO = 1;
    private static final int SERVER_HELLO = 2;
    private static final int MAX_TLS_RECORD_BYTES = 18_432;
    /** Later in a flow, any file may happen to start a packet with the same few bytes. It then takes two signs. */
    private static final int OPENING_PAYLOADS = 8;

    private static final byte CERTAIN = 2;

    private final int[] hashes = new int[Bundles.FLOW_SLOTS];
    private final byte[] signs = new byte[Bundles.FLOW_SLOTS];
    private final byte[] payloads = new byte[Bundles.FLOW_SLOTS];
    private final boolean[] shookHands = new boolean[Bundles.FLOW_SLOTS];
    private final Entropy entropy = new Entropy();

    /** Takes the next frame of a flow, and returns whether its payload is ciphertext. */
    boolean test(byte[] bytes, Layout layout, int slot) {
        if (hashes[slot] != layout.flowHash() || layout.opensConnection()) {
            hashes[slot] = layout.flowHash();
            signs[slot] = 0;
            payloads[slot] = 0;
            shookHands[slot] = false;
        }
        if (signs[slot] >= CERTAIN || layout.protocol() == ESP) {
            return true;
        }
        int start = layout.payloadStart();
        if (layout.payloadLength() < Long.BYTES || layout.transportOffset() < 0) {
            return false;
        }
        boolean opening = payloads[slot] < OPENING_PAYLOADS;
        if (opening) {
            payloads[slot]++;
            shookHands[slot] |= layout.protocol() == Layout.TCP && isTlsHello(bytes, start);
        }
        if (showsSign(bytes, layout)) {
            signs[slot] += opening ? CERTAIN : 1;
        }
        // Certificates may be sent in the clear, and they repeat.
        return signs[slot] >= CERTAIN
                || (shookHands[slot] && entropy.looksRandom(bytes, start, layout.payloadLength()));
    }

    private static boolean showsSign(byte[] bytes, Layout layout) {
        int start = layout.payloadStart();
        if (layout.protocol() == Layout.TCP) {
            return isTlsRecord(bytes, start, TLS_DATA) || Bytes.i32(bytes, start) == SSH_BANNER;
        }
        return layout.protocol() == Layout.UDP
                && ((Bytes.i32(bytes, start) == WIREGUARD_DATA && layout.payloadLength() % 16 == 0)
                        || usesPort(bytes, layout, ESP_IN_UDP_PORT)
                        || isQuic(bytes, layout));
    }

    private static boolean isTlsHello(byte[] bytes, int at) {
        int message = bytes[at + TLS_HEADER_BYTES];
        return isTlsRecord(bytes, at, TLS_HANDSHAKE) && (message == CLIENT_HELLO || message == SERVER_HELLO);
    }

    private static boolean isTlsRecord(byte[] bytes, int at, int type) {
        return bytes[at] == type
                && bytes[at + 1] == 3
                && Bytes.u8(bytes, at + 2) <= 4
                && Bytes.u16(bytes, at + 3) <= MAX_TLS_RECORD_BYTES;
    }

    private static boolean isQuic(byte[] bytes, Layout layout) {
        int first = Bytes.u8(bytes, layout.payloadStart());
        int version = Bytes.i32(bytes, layout.payloadStart() + 1);
        return first >= 0xC0
                ? version == 1 || version == QUIC_VERSION_2
                : (first & 0xC0) == 0x40 && usesPort(bytes, layout, HTTPS_PORT);
    }

    private static boolean usesPort(byte[] bytes, Layout layout, int port) {
        return Bytes.u16(bytes, layout.transportOffset()) == port
                || Bytes.u16(bytes, layout.transportOffset() + 2) == port;
    }
}
