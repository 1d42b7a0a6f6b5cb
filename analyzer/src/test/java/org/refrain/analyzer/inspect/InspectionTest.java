package org.refrain.analyzer.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.settings.LinkSettings;

class InspectionTest {
    private static final byte[] DATAGRAM = TestFrames.udpFrame(53, new byte[4]);

    @Test
    void ordinaryFramesGetTheirEndsAndProtocol() {
        byte[] listenerReport = TestFrames.ethernet(
                Ethernet.IPV6, TestFrames.ipv6(0, TestFrames.hex("3a00050200000100 8f00000000000000")));

        assertThat(lines(TestFrames.tcpFrame(80, new byte[10]), TestFrames.tagged(0x8100, 7, DATAGRAM), listenerReport))
                .containsExactly(
                        "     1    0.000000    64  plain         10.0.0.1:80 > 10.0.0.2:40000 tcp [P.] seq 100 ack 1",
                        "     2    0.001000    50  plain         10.0.0.1:40000 > 10.0.0.2:53 udp vlan 7",
                        "     3    0.002000    70  plain         fd00::1 > fd00::2 ipv6 with extensions");
    }

    @Test
    void aFrameOfALaterVersionIsNamed() {
        assertThat(lines(TestFrames.ethernet(LinkSettings.DEFAULT_ETHER_TYPE, TestFrames.hex("3000000800000000"))))
                .singleElement()
                .asString()
                .endsWith("of the unknown version 3");
    }

    private static List<String> lines(byte[]... frames) {
        Inspection inspection = new Inspection(LinkSettings.DEFAULT_ETHER_TYPE);
        List<String> lines = new ArrayList<>();
        try (CaptureReader reader =
                CaptureReader.of("test", new ByteArrayInputStream(TestCaptures.pcap(List.of(frames))))) {
            while (reader.next()) {
                lines.add(inspection.describe(reader.packet()));
            }
        }
        return lines;
    }
}
