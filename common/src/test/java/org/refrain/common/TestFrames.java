package org.refrain.common;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Layout;

/** Builds frames from the inside out: {@code ethernet(IPV4, ipv4(TCP, tcp(port, payload)))}. Checksums are zero. */
public final class TestFrames {
    private TestFrames() {}

    public static byte[] tcpFrame(int sourcePort, byte[] payload) {
        return ethernet(Ethernet.IPV4, ipv4(Layout.TCP, tcp(sourcePort, payload)));
    }

    public static byte[] udpFrame(int port, byte[] payload) {
        return ethernet(Ethernet.IPV4, ipv4(Layout.UDP, udp(port, payload)));
    }

    public static byte[] ethernet(int type, byte[] content) {
        return join(hex("020000000002 020000000001"), u16(type), content);
    }

    /** Puts a tag in front of any that the frame has. */
    public static byte[] tagged(int tagType, int vlan, byte[] frame) {
        return join(Arrays.copyOf(frame, 12), u16(tagType), u16(vlan), Arrays.copyOfRange(frame, 12, frame.length));
    }

    public static byte[] ipv4(int protocol, byte[] content) {
        return ipv4(protocol, new byte[0], content);
    }

    public static byte[] ipv4(int protocol, byte[] options, byte[] content) {
        return join(
                u16(0x4500 + options.length / 4 * 0x100),
                u16(20 + options.length + content.length),
                hex("1234 4000"),
                u16(0x4000 + protocol),
                hex("0000 0a000001 0a000002"),
                options,
                content);
    }

    public static byte[] ipv6(int nextHeader, byte[] content) {
        return join(
                hex("60000000"),
                u16(content.length),
                u16(nextHeader << 8 | 64),
                hex("fd000000000000000000000000000001 fd000000000000000000000000000002"),
                content);
    }

    public static byte[] tcp(int sourcePort, byte[] payload) {
        return join(u16(sourcePort), hex("9c40 00000064 00000001 5018 ffff 0000 0000"), payload);
    }

    public static byte[] udp(int destinationPort, byte[] payload) {
        return join(hex("9c40"), u16(destinationPort), u16(8 + payload.length), hex("0000"), payload);
    }

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    public static byte[] u16(int value) {
        return new byte[] {(byte) (value >> 8), (byte) value};
    }

    public static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            joined.writeBytes(part);
        }
        return joined.toByteArray();
    }
}
