package org.refrain.analyzer.capture;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;

/** The link types that can be turned into Ethernet, and where each keeps what an Ethernet header needs. */
enum LinkLayer {
    ETHERNET(Ethernet.HEADER_BYTES),
    LINUX_COOKED(16),
    LINUX_COOKED_2(20),
    BSD_LOOPBACK(4),
    RAW_IP(0);

    static final int MAX_HEADER_BYTES = 20;

    private static final int SENT_BY_US = 4;
    private static final int FIRST_ETHER_TYPE = 0x0600;

    private final int headerBytes;

    LinkLayer(int headerBytes) {
        this.headerBytes = headerBytes;
    }

    static @Nullable LinkLayer of(int linkType) {
        return switch (linkType) {
            case 1 -> ETHERNET;
            case 113 -> LINUX_COOKED;
            case 276 -> LINUX_COOKED_2;
            case 0, 108 -> BSD_LOOPBACK;
            case 12, 14, 101, 228, 229 -> RAW_IP;
            default -> null;
        };
    }

    static String nameOfUnsupported(int linkType) {
        String name = switch (linkType) {
            case 105, 119, 163 -> "802.11 Wi-Fi";
            case 127 -> "802.11 Wi-Fi with radiotap";
            case 192 -> "PPI, usually 802.11 Wi-Fi";
            case 9, 50, 51, 204 -> "PPP";
            case 104 -> "Cisco HDLC";
            case 107 -> "Frame Relay";
            case 117 -> "pf log";
            case 239 -> "netfilter log";
            case 187, 201, 251, 254, 256 -> "Bluetooth";
            case 189, 220, 249 -> "USB";
            case 195, 215, 230, 283 -> "802.15.4";
            case 227 -> "CAN";
            default -> "";
        };
        return "link type " + linkType + (name.isEmpty() ? "" : " (" + name + ")");
    }

    int headerBytes() {
        return headerBytes;
    }

    Packet.Heading heading(byte[] header) {
        return switch (this) {
            case LINUX_COOKED -> heading(Bytes.u16(header, 0));
            case LINUX_COOKED_2 -> heading(Bytes.u8(header, 10));
            default -> Packet.Heading.UNKNOWN;
        };
    }

    private static Packet.Heading heading(int packetType) {
        return packetType == SENT_BY_US ? Packet.Heading.SENT : Packet.Heading.RECEIVED;
    }

    /** Fills in the Ethernet header of a frame whose content is in place. Addresses that were not captured are zero. */
    void translate(byte[] header, Frame frame) {
        byte[] bytes = frame.bytes();
        if (this == ETHERNET) {
            System.arraycopy(header, 0, bytes, 0, headerBytes);
            return;
        }
        Arrays.fill(bytes, 0, Ethernet.ADDRESSES_BYTES, (byte) 0);
        int contentBytes = frame.length() - Ethernet.HEADER_BYTES;
        int type = switch (this) {
            case LINUX_COOKED -> cooked(header, 14, Bytes.u16(header, 4), 6, bytes);
            case LINUX_COOKED_2 -> cooked(header, 0, Bytes.u8(header, 11), 12, bytes);
            default -> contentBytes == 0 ? 0 : typeOfIp(Bytes.u8(bytes, Ethernet.HEADER_BYTES) >> 4);
        };
        // What has no EtherType travels as 802.3, with a length in its place.
        Bytes.put16(bytes, Ethernet.ADDRESSES_BYTES, type < FIRST_ETHER_TYPE ? Math.min(contentBytes, 1500) : type);
    }

    private static int cooked(byte[] header, int typeAt, int addressBytes, int addressAt, byte[] frame) {
        if (addressBytes == 6) {
            System.arraycopy(header, addressAt, frame, 6, 6);
        }
        return Bytes.u16(header, typeAt);
    }

    private static int typeOfIp(int version) {
        return switch (version) {
            case 4 -> Ethernet.IPV4;
            case 6 -> Ethernet.IPV6;
            default -> 0;
        };
    }
}
