package org.refrain.common.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.ethernet;
import static org.refrain.common.TestFrames.hex;
import static org.refrain.common.TestFrames.ipv4;
import static org.refrain.common.TestFrames.ipv6;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestFrames.tagged;
import static org.refrain.common.TestFrames.tcp;
import static org.refrain.common.TestFrames.tcpFrame;
import static org.refrain.common.TestFrames.udp;
import static org.refrain.common.TestFrames.udpFrame;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.Packet;
import org.pcap4j.packet.TcpPacket;
import org.pcap4j.packet.UdpPacket;
import org.refrain.common.TestText;

class LayoutTest {
    private static final byte[] PAYLOAD = TestText.of(1, 600);
    private static final byte[] INNER = ipv4(Layout.TCP, tcp(80, PAYLOAD));

    static List<byte[]> plainFrames() {
        byte[] hopByHopThenOptions = hex("3c00 0104 00000000  0600 0104 00000000");
        return List.of(
                tcpFrame(80, PAYLOAD),
                udpFrame(5000, PAYLOAD),
                join(tcpFrame(80, PAYLOAD), hex("deadbeef")),
                tagged(0x8100, 7, tcpFrame(80, PAYLOAD)),
                tagged(0x8100, 8, tagged(0x8100, 7, udpFrame(5000, PAYLOAD))),
                ethernet(Ethernet.IPV4, ipv4(Layout.TCP, hex("94040000 01010101"), tcp(80, PAYLOAD))),
                ethernet(Ethernet.IPV6, ipv6(Layout.UDP, udp(5000, PAYLOAD))),
                ethernet(Ethernet.IPV6, ipv6(0, join(hopByHopThenOptions, tcp(80, PAYLOAD)))));
    }

    static List<byte[]> wrappedFrames() {
        return List.of(
                ethernet(0x8847, join(hex("00010040 00020140"), INNER)),
                ethernet(0x8864, join(hex("1100 0001 0282 0021"), INNER)),
                ethernet(Ethernet.IPV4, ipv4(47, join(hex("2000 0800 00000005"), INNER))),
                ethernet(Ethernet.IPV6, ipv6(4, INNER)),
                ethernet(Ethernet.IPV6, ipv6(44, join(hex("1100 0008 00000001"), PAYLOAD))),
                ethernet(0x9999, PAYLOAD),
                udpFrame(4789, join(hex("08000000 00000100"), tcpFrame(80, PAYLOAD))),
                udpFrame(2152, join(hex("34ff 0288 00000001 0000 00 85 01 1009 00"), INNER)));
    }

    @ParameterizedTest
    @MethodSource("plainFrames")
    void findsThePayloadThatPcap4jFinds(byte[] frame) throws Exception {
        Packet decoded = EthernetPacket.newPacket(frame, 0, frame.length);
        Packet transport =
                decoded.contains(TcpPacket.class) ? decoded.get(TcpPacket.class) : decoded.get(UdpPacket.class);

        assertThat(payloadOf(frame, false))
                .isEqualTo(transport.getPayload().getRawData())
                .isEqualTo(PAYLOAD);
    }

    @ParameterizedTest
    @MethodSource("wrappedFrames")
    void looksInsideTunnelsOnlyWhenAskedTo(byte[] frame) {
        assertThat(payloadOf(frame, true)).isEqualTo(PAYLOAD);
        assertThat(payloadOf(frame, false)).isNotEqualTo(PAYLOAD);
    }

    @ParameterizedTest
    @MethodSource("plainFrames")
    void aFrameCutShortOfItsStatedLengthHasNoPayload(byte[] frame) {
        for (int length = 0; length < frame.length - 4; length++) {
            assertThat(payloadOf(Arrays.copyOf(frame, length), false)).isNull();
        }
    }

    @Test
    void flowsDifferByPortAndNotByPayload() {
        assertThat(flowOf(tcpFrame(80, PAYLOAD)))
                .isEqualTo(flowOf(tagged(0x88A8, 3, tcpFrame(80, new byte[0]))))
                .isNotEqualTo(flowOf(tcpFrame(81, PAYLOAD)));
    }

    private static int flowOf(byte[] frame) {
        Layout layout = new Layout();
        layout.parse(Frame.copyOf(frame), true);
        return layout.flowHash();
    }

    private static byte[] payloadOf(byte[] frame, boolean anyProtocol) {
        Layout layout = new Layout();
        return layout.parse(Frame.copyOf(frame), anyProtocol)
                ? Arrays.copyOfRange(frame, layout.payloadStart(), layout.payloadEnd())
                : null;
    }
}
