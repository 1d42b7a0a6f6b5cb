package org.refrain.common.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.ethernet;
import static org.refrain.common.TestFrames.hex;
import static org.refrain.common.TestFrames.ipv4;
import static org.refrain.common.TestFrames.ipv6;
import static org.refrain.common.TestFrames.join;
import static org.refrain.common.TestFrames.tcp;
import static org.refrain.common.TestFrames.tcpFrame;
import static org.refrain.common.TestFrames.udpFrame;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IllegalRawDataException;
import org.pcap4j.packet.IpPacket;
import org.pcap4j.packet.IpV4Packet;
import org.pcap4j.packet.Packet;
import org.pcap4j.packet.TcpPacket;
import org.pcap4j.packet.UdpPacket;
import org.refrain.common.TestText;
import org.refrain.common.frame.OffloadRepair.Outcome;

/** pcap4j's own decoder is the judge of each checksum. */
class OffloadRepairTest {
    private static final byte[] PAYLOAD = TestText.of(1, 4001);

    private final List<byte[]> sent = new ArrayList<>();

    @Test
    void anUnfinishedChecksumIsFinished() throws Exception {
        byte[] frame = tcpFrame(80, Arrays.copyOf(PAYLOAD, 101));
        Bytes.put16(frame, 50, 0x0A00 + 0x0001 + 0x0A00 + 0x0002 + Layout.TCP + 121);

        assertThat(finish(frame, 0)).isEqualTo(Outcome.REPAIRED);
        assertThat(validTcp(sent.get(0)).getPayload().length()).isEqualTo(101);
    }

    @Test
    void aWrongChecksumStaysWrong() {
        byte[] frame = tcpFrame(80, Arrays.copyOf(PAYLOAD, 101));
        Bytes.put16(frame, 50, 0xBAD);

        assertThat(finish(frame, 0)).isEqualTo(Outcome.UNCHANGED);
        assertThat(sent).containsExactly(frame);
    }

    @Test
    void tcpIsCutAtTheSendersSizeWithPushOnTheLastSegmentOnly() throws Exception {
        assertThat(finish(tcpFrame(80, PAYLOAD), 1000)).isEqualTo(Outcome.REPAIRED);

        assertThat(joinedTcpPayloads(0)).isEqualTo(PAYLOAD);
        assertThat(sent).hasSize(5);
        for (int i = 0; i < sent.size(); i++) {
            TcpPacket.TcpHeader header = validTcp(sent.get(i)).getHeader();
            assertThat(header.getSequenceNumber()).isEqualTo(100 + 1000 * i);
            assertThat(header.getPsh()).isEqualTo(i == 4);
            assertThat(decode(sent.get(i)).get(IpV4Packet.class).getHeader().hasValidChecksum(false))
                    .isTrue();
        }
    }

    @Test
    void bigTcpOverIpv6LosesItsJumbogramOption() throws Exception {
        byte[] payload = TestText.of(2, 100_000);
        byte[] frame = ethernet(Ethernet.IPV6, ipv6(0, join(hex("0600 c204 000186bc"), tcp(80, payload))));
        Bytes.put16(frame, 18, 0);

        assertThat(finish(frame, 0)).isEqualTo(Outcome.REPAIRED);
        assertThat(sent.get(0)).hasSize(1514);
        assertThat(sent.get(0)[20]).isEqualTo((byte) Layout.TCP);
        assertThat(joinedTcpPayloads(0)).isEqualTo(payload);
    }

    @Test
    void tcpInsideVxlanIsCutWithEveryLengthRewritten() throws Exception {
        byte[] frame = udpFrame(4789, join(hex("08000000 00000100"), tcpFrame(80, PAYLOAD)));
        Bytes.put16(frame, 40, 1);

        assertThat(finish(frame, 1398)).isEqualTo(Outcome.REPAIRED);
        assertThat(joinedTcpPayloads(50)).isEqualTo(PAYLOAD);
        for (byte[] segment : sent) {
            assertThat(validUdp(segment).getHeader().getLengthAsInt()).isEqualTo(segment.length - 34);
        }
    }

    @Test
    void udpIsCutOnlyWhereTheSenderSaid() throws Exception {
        byte[] frame = udpFrame(5000, PAYLOAD);
        Bytes.put16(frame, 40, 1);

        assertThat(finish(frame, 0)).isEqualTo(Outcome.TOO_LONG);
        assertThat(finish(frame, 1200)).isEqualTo(Outcome.REPAIRED);
        assertThat(sent).hasSize(4);
        assertThat(validUdp(sent.get(3)).getPayload().getRawData()).isEqualTo(Arrays.copyOfRange(PAYLOAD, 3600, 4001));
    }

    @Test
    void aTunnelsOwnUnfinishedChecksumIsFinished() throws Exception {
        byte[] frame = udpFrame(4789, join(hex("08000000 00000100"), ethernet(Ethernet.IPV4, ipv4(1, new byte[64]))));
        Bytes.put16(frame, 40, 0x0A00 + 0x0001 + 0x0A00 + 0x0002 + Layout.UDP + frame.length - 34);

        assertThat(finish(frame, 0)).isEqualTo(Outcome.REPAIRED);
        assertThat(validUdp(sent.get(0)).length()).isEqualTo(frame.length - 34);
    }

    @Test
    void aTrainOfTunnelDatagramsIsCutAtTheOuterHeader() throws Exception {
        byte[] datagram = join(hex("08000000 00000100"), tcpFrame(80, Arrays.copyOf(PAYLOAD, 900)));
        byte[] frame = udpFrame(4789, join(datagram, datagram, datagram));
        Bytes.put16(frame, 40, 1);

        assertThat(finish(frame, datagram.length)).isEqualTo(Outcome.REPAIRED);
        assertThat(sent).hasSize(3);
        assertThat(validUdp(sent.get(2)).getPayload().getRawData()).isEqualTo(datagram);
    }

    @Test
    void anythingElseAboveTheMtuIsRefused() {
        assertThat(finish(ethernet(Ethernet.IPV4, ipv4(50, PAYLOAD)), 0)).isEqualTo(Outcome.TOO_LONG);
        assertThat(sent).isEmpty();
    }

    private Outcome finish(byte[] frame, int segmentBytes) {
        return new OffloadRepair(1500).finish(Frame.copyOf(frame), segmentBytes, out -> sent.add(out.toByteArray()));
    }

    private byte[] joinedTcpPayloads(int outerBytes) throws IllegalRawDataException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (byte[] segment : sent) {
            byte[] inner = Arrays.copyOfRange(segment, outerBytes, segment.length);
            joined.writeBytes(validTcp(inner).getPayload().getRawData());
        }
        return joined.toByteArray();
    }

    private static TcpPacket validTcp(byte[] frame) throws IllegalRawDataException {
        IpPacket.IpHeader ip = decode(frame).get(IpPacket.class).getHeader();
        TcpPacket tcp = decode(frame).get(TcpPacket.class);
        assertThat(tcp.hasValidChecksum(ip.getSrcAddr(), ip.getDstAddr(), false))
                .isTrue();
        return tcp;
    }

    private static UdpPacket validUdp(byte[] frame) throws IllegalRawDataException {
        IpPacket.IpHeader ip = decode(frame).get(IpPacket.class).getHeader();
        UdpPacket udp = decode(frame).get(UdpPacket.class);
        assertThat(udp.hasValidChecksum(ip.getSrcAddr(), ip.getDstAddr(), false))
                .isTrue();
        return udp;
    }

    private static Packet decode(byte[] frame) throws IllegalRawDataException {
        return EthernetPacket.newPacket(frame, 0, frame.length);
    }
}
