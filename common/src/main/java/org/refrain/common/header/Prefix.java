package org.refrain.common.header;

/** Codes for a header at the start of a payload. A code from {@link #MIN_QUIC} up is a QUIC short header's length. */
public final class Prefix {
    public static final int NONE = 0;
    public static final int RTP = 1;
    public static final int ESP = 2;
    public static final int WIREGUARD = 3;
    public static final int MODBUS = 4;
    public static final int MIN_QUIC = 5;
    public static final int MAX_QUIC = 21;
    public static final int CODE_BITS = 5;

    private Prefix() {}

    public static int length(int code) {
        return switch (code) {
            case NONE -> 0;
            case RTP -> 12;
            case ESP -> 8;
            case WIREGUARD -> 16;
            case MODBUS -> 7;
            default -> code;
        };
    }
}
