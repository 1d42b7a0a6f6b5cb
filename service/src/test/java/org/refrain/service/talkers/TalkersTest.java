package org.refrain.service.talkers;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.refrain.common.frame.Frame;
import org.refrain.service.talkers.Talker.Kind;

class TalkersTest {
    private final Talkers talkers = new Talkers(1, 0);

    private static Frame udp(String from, int fromPort, String to, int toPort, int length) throws UnknownHostException {
        byte[] source = InetAddress.getByName(from).getAddress();
        ByteBuffer bytes = ByteBuffer.allocate(length).position(12);
        if (source.length == 4) {
            bytes.putInt(0x0800_4500).putShort((short) (length - 14)).putInt(0).putInt(0x4011_0000);
        } else {
            bytes.putInt(0x86DD_6000).putInt(length - 54).putShort((short) 0x1140);
        }
        bytes.put(source).put(InetAddress.getByName(to).getAddress());
        int datagramBytes = bytes.remaining();
        bytes.putShort((short) fromPort).putShort((short) toPort).putShort((short) datagramBytes);
        return Frame.copyOf(bytes.array());
    }

    @Test
    void bothDirectionsCountForTheSameHostsAndTheServersPort() throws UnknownHostException {
        talkers.onFrameFromLan(udp("10.0.0.200", 40_000, "192.0.2.1", 443, 100));
        talkers.onFrameToLan(udp("192.0.2.1", 443, "10.0.0.200", 40_000, 1000));
        talkers.onFrameFromLan(udp("2001:db8::7", 50_000, "fe80::", 53, 200));

        assertThat(talkers.busiest(0))
                .containsExactly(
                        new Talker(Kind.LOCAL_HOST, "10.0.0.200", 1100),
                        new Talker(Kind.LOCAL_HOST, "2001:db8::7", 200),
                        new Talker(Kind.REMOTE_HOST, "192.0.2.1", 1100),
                        new Talker(Kind.REMOTE_HOST, "fe80::", 200),
                        new Talker(Kind.PORT, "udp/443", 1100),
                        new Talker(Kind.PORT, "udp/53", 200));
    }

    @Test
    void aHostWithOnePercentOfTheBytesStandsOutFromAHundredThousandOthers() throws UnknownHostException {
        for (int i = 0; i < 100_000; i++) {
            String host = i % 100 == 99 ? "172.16.0.1" : "10." + (i >> 16) + "." + (i >> 8 & 255) + "." + (i & 255);
            talkers.onFrameFromLan(udp(host, 9, "192.0.2.1", 9, 100));
        }

        Talker busiest = talkers.busiest(0).get(0);
        assertThat(busiest.name()).isEqualTo("172.16.0.1");
        assertThat(busiest.bytes()).isBetween(95_000L, 100_000L);
    }

    @Test
    void aBroadcastCountsForItsSenderAlone() throws UnknownHostException {
        Frame broadcast = udp("10.0.0.1", 9, "10.0.0.255", 9, 100);
        Arrays.fill(broadcast.bytes(), 0, 6, (byte) 0xFF);
        talkers.onFrameFromLan(broadcast);

        assertThat(talkers.busiest(0)).extracting(Talker::name).containsExactly("10.0.0.1", "udp/9");
    }

    @Test
    void trafficIsForgottenAfterTenMinutes() throws UnknownHostException {
        talkers.onFrameFromLan(udp("10.0.0.1", 9, "192.0.2.1", 9, 100));

        assertThat(talkers.busiest(TimeUnit.MINUTES.toNanos(5))).hasSize(3);
        assertThat(talkers.busiest(TimeUnit.MINUTES.toNanos(10))).isEmpty();
    }

    @Test
    void cutAndDamagedFramesAreTaken() throws UnknownHostException {
        Random random = new Random(3);
        List<Frame> whole = List.of(udp("10.0.0.1", 9, "10.0.0.2", 4789, 90), udp("::1", 9, "::2", 4789, 90));
        for (int i = 0; i < 20_000; i++) {
            byte[] bytes = Arrays.copyOf(whole.get(i % 2).bytes(), i % 3 == 0 ? 1 + random.nextInt(90) : 90);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            talkers.onFrameToLan(Frame.copyOf(bytes));
        }

        assertThat(talkers.busiest(0)).hasSize(15);
    }
}
