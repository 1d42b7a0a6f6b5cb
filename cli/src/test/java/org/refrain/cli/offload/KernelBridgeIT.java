package org.refrain.cli.offload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.UdpFlow;

/** Real TCP and UDP leave two daemons as they leave a kernel bridge, whatever the offloads, MTUs and tunnels. */
@NeedsLab
class KernelBridgeIT {
    private static final int DOWNLOAD_BYTES = 200_000;
    /** A port starts with pcap, and moves to the socket in the second round. */
    private static final List<String> OFFLOADS =
            List.of("tx off sg off tso off gso off", "tx on sg on tso on gso on", "tx on sg off tso off gso off");

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private final List<String> servers = new ArrayList<>(List.of(Line.SERVER, Line.SERVER_V6));
    private final List<String> clients = new ArrayList<>(List.of(Line.CLIENT, Line.CLIENT_V6));

    @ParameterizedTest(name = "boxes at MTU {0}, hosts at {1}, {2} ECN")
    @CsvSource({"1500, 1400, accurate", "9000, 1500, classic", "9000, 9000, no"})
    void sameFramesArrive(int boxMtu, int hostMtu, String ecn) {
        line.setMtu(boxMtu);
        line.hostOffloadsOff();
        hosts().forEach(host -> host.ip("link set dev eth mtu " + hostMtu));
        useEcn(ecn);
        // So that the kernel cuts the frames that the far box has merged, as it does for the twin.
        line.b().offloadsOff("lan");
        Pair pair = Pair.bothWays(line);
        try (KernelTwin twin = new KernelTwin(line, boxMtu)) {
            buildTunnels(hostMtu);
            for (String offloads : OFFLOADS) {
                hosts().forEach(host -> host.run("ethtool -K eth " + offloads));
                Direction before = pair.a().outbound();
                for (int path = 0; path < servers.size(); path++) {
                    Download.wanCost(line, servers.get(path), Payloads.random(path, DOWNLOAD_BYTES));
                    assertDatagramsArrive(clients.get(path), hostMtu - 200);
                    assertThat(twin.awaitSameFrames(servers.get(path) + " with " + offloads))
                            .isGreaterThan(DOWNLOAD_BYTES / hostMtu);
                }
                assertThat(twin.takeFramesWithCwr() > 0).isEqualTo(!ecn.equals("no"));
                boolean offloading = offloads.contains("tx on");
                Direction after = pair.a().outbound();
                assertThat(after.since(before, Counter.FRAMES_REPAIRED) > 0).isEqualTo(offloading);
                assertThat(after.since(before, Counter.PCAP_FRAMES) > DOWNLOAD_BYTES / hostMtu)
                        .isEqualTo(!offloading);
            }
        }
        assertClientGetsMergedFramesOncePortAllows(hostMtu);
    }

    /**
     * The server sets CWR for marks on its data under classic ECN, and for marks on the client's acknowledgements under
     * Accurate ECN. A kernel without the latter falls back to the former.
     */
    private void useEcn(String kind) {
        if (kind.equals("no")) {
            return;
        }
        String mode = kind.equals("accurate") ? "3" : "1";
        for (Host host : hosts()) {
            host.shell("""
                    sysctl -qw net.ipv4.tcp_ecn=%s || sysctl -qw net.ipv4.tcp_ecn=1
                    nft 'add table inet marks; add chain inet marks in { type filter hook input priority 0; }'
                    nft 'add rule inet marks in tcp flags & syn == 0 ip ecn set ce'
                    nft 'add rule inet marks in tcp flags & syn == 0 ip6 ecn set ce'
                    """.formatted(mode));
        }
    }

    private void assertClientGetsMergedFramesOncePortAllows(int hostMtu) {
        line.b().run("ethtool -K lan tx on sg on tso on");
        line.server().run("ethtool -K eth tx on sg on tso on gso on");
        long before = line.client().receivedFrames("eth");
        Download.wanCost(line, Payloads.random(99, 10 * DOWNLOAD_BYTES));
        assertThat(line.client().receivedFrames("eth") - before).isLessThan(10 * DOWNLOAD_BYTES / hostMtu);
    }

    private void buildTunnels(int hostMtu) {
        for (Tunnel tunnel : Tunnel.values()) {
            if (tunnel.build(line, hostMtu)) {
                servers.addAll(tunnel.addresses(1));
                clients.addAll(tunnel.addresses(2));
            } else {
                System.err.println("SKIPPED: this kernel has no " + tunnel + ", which only GuestIT then covers");
            }
        }
    }

    private void assertDatagramsArrive(String client, int segmentBytes) {
        try (UdpFlow flow = new UdpFlow(line, client)) {
            assertThat(flow.carry(new byte[] {42})).containsExactly(42);
            for (int size : new int[] {100, segmentBytes}) {
                byte[] payloads = Payloads.random(size, size * 9 / 2);
                flow.sendUnsegmented(payloads, size);
                for (int at = 0; at < payloads.length; at += size) {
                    assertThat(flow.receive())
                            .isEqualTo(Arrays.copyOfRange(payloads, at, Math.min(at + size, payloads.length)));
                }
            }
        }
    }

    private List<Host> hosts() {
        return List.of(line.server(), line.client());
    }
}
