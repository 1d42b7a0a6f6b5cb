package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.Needs;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Download;
import org.refrain.lab.Frames;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.RawPort;

/**
 * The carrier between two bridges is a modem: a snooping kernel bridge with addresses of its own. A sensor hangs off it.
 * Hosts must reach both, and the modem must hear what it would on a cable, while the link goes on saving.
 */
@NeedsLab
class DevicesBetweenIT {
    private static final String MODEM = "192.0.2.254";
    private static final String MODEM_V6 = "2001:db8::fe";
    private static final String MODEM_MAC = "02:00:00:00:00:fe";
    private static final String SENSOR = "192.0.2.253";

    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static Host modem;
    private static Host sensor;
    private static Pair pair;

    @BeforeAll
    static void startDaemons() {
        line = Line.sites(LAB);
        modem = line.cableThroughCarrier();
        sensor = LAB.host("sensor");
        sensor.run("sysctl -qw net.ipv6.conf.default.disable_ipv6=1");
        LAB.cable(sensor, "eth", modem, "sensor");
        sensor.ip("address add " + SENSOR + "/24 dev eth");
        modem.bridge("a", "b", "sensor");
        modem.ip("link set dev plain address " + MODEM_MAC + " type bridge mcast_snooping 1");
        modem.ip("address add " + MODEM + "/24 dev plain");
        modem.ip("address add " + MODEM_V6 + "/64 dev plain nodad");
        pair = Pair.bothWays(line);
    }

    @AfterEach
    void linkStillSaves() {
        Savings.assertRepeatShrinks(line);
        assertThat(pair.a().outbound().get(Counter.PROTOCOL)).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {MODEM, MODEM_V6})
    void modemAnswersBothSites(String address) {
        for (Host host : List.of(line.server(), line.client())) {
            assertAnswers(host, address);
            Download.wanCost(new Line(modem, line.a(), line.b(), host), address, Pages.text(1, 300_000));
        }
    }

    @Test
    void modemTakesAnUploadWhileTheLinkIsBusy() {
        try (Download busy =
                new Download(line.reversed(), Line.CLIENT, () -> Payloads.neverRepeating(1), Long.MAX_VALUE)) {
            Await.until(() -> busy.received() > 0, pair::toString);
            Download.wanCost(new Line(line.client(), line.b(), line.a(), modem), Line.CLIENT, Pages.text(2, 300_000));
        }
    }

    @Test
    void modemHandsOutAddressesByDhcpAndRouterAdverts() {
        modem.ip("address add 2001:db8:1::fe/64 dev plain nodad");
        Program server = modem.start(List.of((Needs.program("dnsmasq")
                        + " --no-daemon --conf-file=/dev/null --port=0 --interface=plain --leasefile-ro --no-ping"
                        + " --dhcp-range=192.0.2.100,192.0.2.100 --dhcp-range=2001:db8:1::,ra-only")
                .split(" ")));

        assertThat(line.client().run(Needs.program("busybox") + " udhcpc -i eth -f -q -T 1 -A 1 -s /bin/true"))
                .contains("lease of 192.0.2.100 obtained");
        Await.until(() -> line.client().ip("address show dev eth").contains("2001:db8:1:"), server::toString);
        server.terminate();
    }

    @Test
    void snoopingModemLearnsWhoJoinsAGroupAndItsStreamStillSaves() throws IOException {
        InetSocketAddress group = new InetSocketAddress("239.1.2.3", 5004);
        byte[] payload = Payloads.random(3, 1200);
        line.server().ip("route add 239.0.0.0/8 dev eth");
        try (DatagramChannel speaker = line.server().udpChannel();
                DatagramChannel listener = line.client().enter(() -> {
                    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
                    channel.bind(group).join(group.getAddress(), NetworkInterface.getByName("eth"));
                    return channel;
                })) {
            Await.until(
                    () -> modem.run("bridge mdb show").contains("port b grp 239.1.2.3"), () -> "the modem to snoop");

            listener.socket().setSoTimeout((int) Await.PATIENCE.toMillis());
            long before = line.wanBytes();
            for (int i = 0; i < 50; i++) {
                speaker.send(ByteBuffer.wrap(payload), group);
                DatagramPacket heard = new DatagramPacket(new byte[payload.length], payload.length);
                listener.socket().receive(heard);
                assertThat(heard.getData()).isEqualTo(payload);
            }
            assertThat(line.wanBytes() - before).isLessThan(50 * payload.length / 4);
        }
    }

    /** Spanning tree, LACP, 802.1X, LLDP and CDP. The last two are long enough to save, and repeat. */
    @ParameterizedTest
    @CsvSource({
        "0180c2000000, 0x0026, 46",
        "0180c2000002, 0x8809, 110",
        "0180c2000003, 0x888E, 46",
        "0180c200000e, 0x88CC, 600",
        "01000ccccccc, 0x0258, 600"
    })
    void modemHearsControlFramesAsTheyWereSent(String destination, int etherType, int bytes) {
        byte[] frame = Frames.ethernet(etherType, Payloads.random(etherType, bytes));
        ByteBuffer.wrap(frame).put(HexFormat.of().parseHex(destination));
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort heard = new RawPort(modem, "a")) {
            server.send(frame);
            server.send(frame);
            List<byte[]> copies = new ArrayList<>();
            Await.until(
                    () -> {
                        heard.arrived().stream()
                                .filter(each -> Arrays.equals(each, frame))
                                .forEach(copies::add);
                        return copies.size() == 2;
                    },
                    pair::toString);
        }
    }

    @Test
    void sensorThatHasNeverSpokenAnswersAtItsStaticAddress() {
        line.client().introduce(sensor, SENSOR);
        sensor.introduce(line.client(), Line.CLIENT);
        // Until it has answered, only one frame a second is tried on it.
        assertThat(line.client().ping(SENSOR, 1, Duration.ofSeconds(2))).hasSize(1);
        assertAnswers(line.client(), SENSOR);
    }

    @Test
    void farHostThatForgesTheModemsAddressDoesNotCutItOff() {
        assertAnswers(line.client(), MODEM);
        // Until then, the near box could not tell the modem from a far host whose claim is late.
        Await.sleep(Duration.ofSeconds(6));
        byte[] forged = Frames.udp(Payloads.random(4, 100));
        ByteBuffer.wrap(forged).put(6, HexFormat.ofDelimiter(":").parseHex(MODEM_MAC));
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(forged);
            Await.until(() -> client.arrived().stream().anyMatch(each -> Arrays.equals(each, forged)), pair::toString);
        }
        assertAnswers(line.client(), MODEM);
    }

    private static void assertAnswers(Host host, String address) {
        assertThat(host.ping(address, 10, Duration.ofMillis(30))).hasSize(10);
    }
}
