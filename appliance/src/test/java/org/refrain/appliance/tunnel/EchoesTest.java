package org.refrain.appliance.tunnel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.ethernet;
import static org.refrain.common.TestFrames.ipv4;
import static org.refrain.common.TestFrames.ipv6;
import static org.refrain.common.TestFrames.udp;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.IpAddress;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

class EchoesTest {
    private static final int PEER_PORT = 4655;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyADatagramFromThisPortToThePeerIsAnEcho(boolean v4) {
        byte[] datagram = udp(PEER_PORT, new byte[23]);
        byte[] bytes = v4
                ? ethernet(Ethernet.IPV4, ipv4(Layout.UDP, datagram))
                : ethernet(Ethernet.IPV6, ipv6(Layout.UDP, datagram));
        IpAddress to =
                v4 ? IpAddress.ofV4(Bytes.i32(bytes, 30)) : new IpAddress(Bytes.i64(bytes, 38), Bytes.i64(bytes, 46));
        Endpoint peer = new Endpoint(to, PEER_PORT, 0, IpAddress.ANY);
        Endpoint other = new Endpoint(new IpAddress(to.high(), to.low() + 1), PEER_PORT, 0, IpAddress.ANY);
        int ownPort = Bytes.u16(datagram, 0);

        assertThat(Echoes.isEcho(Frame.copyOf(bytes), ownPort, peer)).isTrue();
        assertThat(Echoes.isEcho(Frame.copyOf(bytes), ownPort + 1, peer)).isFalse();
        assertThat(Echoes.isEcho(Frame.copyOf(bytes), ownPort, other)).isFalse();
        for (int length = 0; length < 58; length++) {
            assertThat(Echoes.isEcho(Frame.copyOf(Arrays.copyOf(bytes, length)), ownPort, peer))
                    .isFalse();
        }
    }
}
