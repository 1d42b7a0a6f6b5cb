package org.refrain.common.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.ethernet;
import static org.refrain.common.TestFrames.hex;
import static org.refrain.common.TestFrames.ipv4;
import static org.refrain.common.TestFrames.ipv6;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestFrames.tagged;
import static org.refrain.common.TestFrames.tcp;
import static org.refrain.common.TestFrames.u16;
import static org.refrain.common.TestFrames.udp;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;

class FlowParserTest {
    /** The ways in which a customer's IPv4 packet crosses a trunk. */
    enum Trunk {
        VLAN((id, ip) -> tagged(0x8100, id, ethernet(0x800, ip))),
        Q_IN_Q((id, ip) -> tagged(0x88A8, 9, tagged(0x8100, id, ethernet(0x800, ip)))),
        PPPOE((id, ip) -> ethernet(0x8864, join(hex("1100"), u16(id), u16(ip.length + 2), hex("0021"), ip))),
        MPLS((id, ip) -> labelled(id, ip)),
        PSEUDOWIRE((id, ip) -> labelled(id, join(u16(0), u16(ip.length), ethernet(0x800, ip)))),
        BARE_PSEUDOWIRE((id, ip) -> labelled(id, join(hex("450000300002 020000000001 0800"), ip))),
        GRE((id, ip) -> ethernet(0x800, ipv4(47, join(hex("2000 0800 0000"), u16(id), ip)))),
        VXLAN((id, ip) -> overUdp(4789, join(hex("08000000 00"), u16(id), hex("00"), ethernet(0x800, ip)))),
        GTP((id, ip) -> overUdp(2152, join(hex("30ff"), u16(ip.length), u16(0), u16(id), ip)));

        @SuppressWarnings("ImmutableEnumChecker")
        final BiFunction<Integer, byte[], byte[]> wrap;

        Trunk(BiFunction<Integer, byte[], byte[]> wrap) {
            this.wrap = wrap;
        }
    }

    private final FlowParser parser = new FlowParser();

    @ParameterizedTest
    @EnumSource
    void aFlowIsOneConnectionOfOneCustomer(Trunk trunk) {
        int flow = hash(trunk.wrap.apply(5, packet(80, 100, 0)));

        assertThat(hash(trunk.wrap.apply(5, packet(80, 900, 46)))).isEqualTo(flow);
        assertThat(hash(trunk.wrap.apply(5, packet(81, 100, 0)))).isNotEqualTo(flow);
        assertThat(hash(trunk.wrap.apply(6, packet(80, 100, 0)))).isNotEqualTo(flow);
    }

    @ParameterizedTest
    @EnumSource
    void theMarkIsFoundInside(Trunk trunk) {
        assertThat(classOf(trunk.wrap.apply(5, packet(80, 100, 46)))).isEqualTo(TrafficClass.URGENT);
        assertThat(classOf(trunk.wrap.apply(5, packet(80, 100, 10)))).isEqualTo(TrafficClass.NORMAL);
    }

    @ParameterizedTest
    @EnumSource
    void cutAndDamagedFramesAreReadWithinTheirBounds(Trunk trunk) {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 5000; i++) {
            byte[] frame = trunk.wrap.apply(5, packet(80, 30, 0));
            frame[random.nextInt(frame.length)] = (byte) random.nextInt();
            int length = random.nextInt(frame.length + 1);
            Frame cut = Frame.copyOf(Arrays.copyOf(frame, length));
            int ofHeaders = parser.parseHeaders(cut, length).flowHash();

            assertThat(parser.parseHeaders(Frame.copyOf(frame), length).flowHash())
                    .isEqualTo(ofHeaders);
            assertThat(hash(cut.toByteArray()))
                    .isEqualTo(
                            parser.parse(Frame.copyOf(frame).setLength(length)).flowHash());
        }
    }

    @Test
    void theFragmentsOfADatagramStayTogether() {
        byte[] first = ethernet(0x800, packet(80, 100, 0));
        byte[] last = ethernet(0x800, packet(81, 50, 0));
        first[20] = 0x20;
        last[21] = 15;
        assertThat(hash(first)).isEqualTo(hash(last));

        assertThat(hash(ethernet(0x86DD, ipv6(44, join(hex("1100 0001 00000007"), udp(53, new byte[8]))))))
                .isEqualTo(hash(ethernet(0x86DD, ipv6(44, join(hex("1100 0010 00000007"), TestText.random(1, 40))))));
    }

    @Test
    void thePriorityCountsOnlyWithoutIp() {
        assertThat(classOf(tagged(0x8100, 0xC005, ethernet(0x88B8, new byte[50]))))
                .isEqualTo(TrafficClass.URGENT);
        assertThat(classOf(tagged(0x8100, 0x2005, ethernet(0x88B8, new byte[50]))))
                .isEqualTo(TrafficClass.NORMAL);
        assertThat(classOf(ethernet(0x8847, join(hex("00010b40"), new byte[50]))))
                .isEqualTo(TrafficClass.URGENT);
        assertThat(classOf(tagged(0x8100, 0xC005, ethernet(0x800, packet(80, 9, 0)))))
                .isEqualTo(TrafficClass.NORMAL);
    }

    @Test
    void ipv6CarriesItsMarkAcrossTwoBytes() {
        byte[] frame = ethernet(0x86DD, ipv6(17, udp(5004, new byte[20])));
        frame[14] = 0x6B;
        frame[15] = (byte) 0x80;
        assertThat(classOf(frame)).isEqualTo(TrafficClass.URGENT);
    }

    private int hash(byte[] frame) {
        return parser.parse(Frame.copyOf(frame)).flowHash();
    }

    private TrafficClass classOf(byte[] frame) {
        return parser.parse(Frame.copyOf(frame)).trafficClass();
    }

    private static byte[] packet(int port, int payloadBytes, int dscp) {
        byte[] packet = ipv4(6, tcp(port, TestText.random(payloadBytes, payloadBytes)));
        packet[1] = (byte) (dscp << 2);
        return packet;
    }

    private static byte[] labelled(int label, byte[] content) {
        return ethernet(0x8847, join(hex("00064040"), u16(label), hex("0140"), content));
    }

    private static byte[] overUdp(int port, byte[] content) {
        return ethernet(0x800, ipv4(17, udp(port, content)));
    }
}
