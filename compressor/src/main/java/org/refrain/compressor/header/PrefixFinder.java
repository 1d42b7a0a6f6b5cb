package org.refrain.compressor.header;

import java.util.Arrays;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Layout;
import org.refrain.common.header.Prefix;

/** Recognises a header at the start of a payload. A wrong guess costs a few bytes, never exactness. */
final class PrefixFinder {
    private static final int ESP = 50;
    private static final int HTTPS_PORT = 443;
    private static final int MODBUS_PORT = 502;
    private static final int ESP_PORT = 4500;
    private static final int FIRST_USER_PORT = 1024;
    private static final int WIREGUARD_DATA = 0x0400_0000;
    private static final int QUIC_FLOWS = 1024;
    private static final int MAX_ID_BYTES = Prefix.MAX_QUIC - 1;

    /** A short header does not say how long its connection ID is, so that is taken to be what its flow repeats. */
    private final byte[] lastIds = new byte[QUIC_FLOWS * MAX_ID_BYTES];

    private final byte[] newId = new byte[MAX_ID_BYTES];
    private int newIdAt = -1;
    private int stream;

    /** Returns a {@link Prefix} code, for a frame that has the given layout. */
    int find(byte[] frame, Layout layout) {
        int at = layout.payloadStart();
        int length = layout.payloadLength();
        int transport = layout.transportOffset();
        if (transport < 0 || length < Prefix.length(Prefix.ESP)) {
            return Prefix.NONE;
        }
        return switch (layout.protocol()) {
            case ESP -> found(Prefix.ESP, frame, at);
            case Layout.TCP -> isModbus(frame, transport, at, length) ? Prefix.MODBUS : Prefix.NONE;
            case Layout.UDP -> at == transport + 8 ? findInDatagram(frame, layout) : Prefix.NONE;
            default -> Prefix.NONE;
        };
    }

    /** Tells apart the streams that share the last frame's addresses and ports. */
    int stream() {
        return stream;
    }

    /** Forgets the last frame. */
    void clear() {
        newIdAt = -1;
        stream = 0;
    }

    /** Learns from the last frame. */
    void commit() {
        if (newIdAt >= 0) {
            System.arraycopy(newId, 0, lastIds, newIdAt, MAX_ID_BYTES);
        }
    }

    private int findInDatagram(byte[] frame, Layout layout) {
        int at = layout.payloadStart();
        int length = layout.payloadLength();
        int udp = layout.transportOffset();
        int word = Bytes.i32(frame, at);
        if (word == WIREGUARD_DATA && length >= Prefix.length(Prefix.WIREGUARD)) {
            return found(Prefix.WIREGUARD, frame, at + 4);
        }
        if (usesPort(frame, udp, ESP_PORT) && word != 0) {
            return found(Prefix.ESP, frame, at);
        }
        if (usesPort(frame, udp, HTTPS_PORT) && word >= 0 && length >= Prefix.MAX_QUIC) {
            return findQuic(frame, at + 1, layout.flowHash());
        }
        boolean userPorts = Math.min(Bytes.u16(frame, udp), Bytes.u16(frame, udp + 2)) >= FIRST_USER_PORT;
        return userPorts && length >= Prefix.length(Prefix.RTP) && isRtp(word)
                ? found(Prefix.RTP, frame, at + 8)
                : Prefix.NONE;
    }

    private int findQuic(byte[] frame, int id, int flowHash) {
        newIdAt = (flowHash & (QUIC_FLOWS - 1)) * MAX_ID_BYTES;
        System.arraycopy(frame, id, newId, 0, MAX_ID_BYTES);
        int same = Arrays.mismatch(newId, 0, MAX_ID_BYTES, lastIds, newIdAt, newIdAt + MAX_ID_BYTES);
        int length = same < 0 ? Prefix.MAX_QUIC : same + 1;
        return length >= Prefix.MIN_QUIC ? length : Prefix.NONE;
    }

    private int found(int code, byte[] frame, int streamAt) {
        stream = Bytes.i32(frame, streamAt);
        return code;
    }

    /** Version 2 with no contributing sources, and a static or dynamic payload type, which rules out RTCP. */
    private static boolean isRtp(int word) {
        int type = word >> 16 & 0x7F;
        return (word >>> 24 & 0xCF) == 0x80 && (type <= 34 || type >= 96);
    }

    private static boolean isModbus(byte[] frame, int tcp, int at, int length) {
        return at > tcp && usesPort(frame, tcp, MODBUS_PORT) && Bytes.i32(frame, at + 2) == length - 6;
    }

    private static boolean usesPort(byte[] frame, int transport, int port) {
        return Bytes.u16(frame, transport) == port || Bytes.u16(frame, transport + 2) == port;
    }
}
