package org.refrain.cli.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Nat;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.RawPort;
import org.refrain.lab.Tunnel;

/** Real daemons, on either side of a kernel NAT that drops fragments and sends no ICMP. */
@NeedsLab
class ThroughNatIT {
    private static final String[] SMALL = {"--dictionary", "8M"};
    private static final int BYTES = 300_000;

    @AutoClose
    private final Lab lab = new Lab();

    @Test
    void oneKeyAndOneCommandAtEachEndMakeALinkThatSavesAndShowsNothing() throws IOException {
        Line line = Tunnel.twoMachines(lab);
        Nat nat = Nat.between(line);
        nat.setMtu(1300);
        Path capture = lab.directory().resolve("wan.pcap");
        Program tcpdump = line.a()
                .start(List.of(
                        "tcpdump",
                        "-i",
                        "wan",
                        "-Z",
                        "root",
                        "-B",
                        "32000",
                        "--immediate-mode",
                        "-s",
                        "66000",
                        "-w",
                        "" + capture));
        Await.until(() -> tcpdump.output().contains("listening"), tcpdump::toString);
        Path key = lab.directory().resolve("site.key");
        lab.start(Checkout.refrain(List.of("keygen", key.toString()))).awaitSuccess();

        Tunnel.start(line.a(), key, "--listen " + Tunnel.PORT + Tunnel.tap(Line.SERVER, Line.SERVER_V6), SMALL);
        Tunnel.start(line.b(), key, Tunnel.peer(Nat.PUBLIC) + Tunnel.tap(Line.CLIENT, Line.CLIENT_V6), SMALL)
                .awaitOutbound(PeerState.UP);
        line.awaitPing();
        byte[] content = Payloads.random(1, BYTES);
        assertThat(Download.wanCost(line, content)).isGreaterThan(BYTES);
        assertThat(Download.wanCost(line, Line.SERVER_V6, content)).isLessThan(BYTES / 4);
        line.client().run("ping -c 1 -W 30 -M do -s 1472 " + Line.SERVER);

        tcpdump.terminate();
        byte[] captured = Files.readAllBytes(capture);
        Set<ByteBuffer> secrets = windows(content).collect(Collectors.toSet());
        assertThat(captured.length).isGreaterThan(BYTES);
        assertThat(windows(captured).filter(secrets::contains)).isEmpty();
        assertThat(nat.hasSeenFragments()).isFalse();
    }

    @Test
    void aConnectionOutlivesANewMappingASmallerPathAndACrashOfEitherEnd() {
        Line line = Tunnel.twoMachines(lab);
        Nat nat = Nat.between(line);
        Tunnel tunnel = Tunnel.overTaps(line, Nat.PUBLIC, SMALL);
        line.awaitPing();

        try (Download download = Download.endless(line, () -> Payloads.neverRepeating(1))) {
            awaitProgress(download, tunnel);
            nat.moveTo("198.51.100.9");
            awaitProgress(download, tunnel);
            nat.setMtu(1280);
            awaitProgress(download, tunnel);
            for (Daemon end : List.of(tunnel.listener(), tunnel.caller())) {
                end.program().kill();
                end.startAgain();
                tunnel.awaitUp();
                awaitProgress(download, tunnel);
            }
        }
        assertThat(nat.hasSeenFragments()).isFalse();
        assertThat(tunnel.listener().stats()).contains("198.51.100.9:");

        assertThat(tunnel.caller().program().terminate()).isZero();
        tunnel.listener().awaitOutbound(PeerState.SILENT);
        assertThat(line.b().ip("route get " + Line.SERVER)).contains("dev " + Tunnel.TAP);
    }

    @Test
    void aServiceBridgesTwoLansOverIpv6AndKeepsItsDictionary() throws IOException {
        Line line = Line.sites(lab);
        Nat.between(line);
        // The kernel would answer from its other address, which the NAT would not let in.
        line.a().ip("address add 2001:db8:a::3/64 dev wan preferred_lft 0");
        Path key = Tunnel.keyFile(lab, 1);
        Path config = Files.writeString(lab.directory().resolve("site.conf"), """
                role = tunnel
                lan = lan
                peer = [2001:db8:a::3]:4655
                key-file = 1.key
                dictionary = 8M
                state-dir = state
                """);
        lab.start(Checkout.refrain(List.of("bypass", "auto", "--config", "" + config)))
                .awaitSuccess();
        Tunnel tunnel = new Tunnel(
                        Tunnel.start(line.a(), key, "--lan lan --listen [::]:4655", SMALL),
                        Daemon.start(line.b(), Checkout.refrain(List.of("run", "--config", "" + config))))
                .awaitUp();
        line.awaitPing();

        byte[] tagged = Frames.udp(Payloads.random(2, 1472), Frames.CUSTOMER_TAG | 42);
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(tagged);
            assertThat(client.receive(1)).containsExactly(tagged);
        }
        byte[] content = Payloads.random(3, BYTES);
        Download.wanCost(line, content);

        assertThat(tunnel.caller().program().terminate()).isZero();
        tunnel.caller().startAgain();
        tunnel.awaitUp();
        line.awaitPing();
        assertThat(Download.wanCost(line, content)).isLessThan(BYTES / 4);
        assertThat(tunnel.caller().inbound().get(Counter.CHECK_FAILURES)).isZero();
    }

    /** More than all the buffers on the way could have held. */
    private static void awaitProgress(Download download, Tunnel tunnel) {
        long goal = download.received() + 8_000_000;
        Await.until(() -> download.received() > goal, () -> "the download to go on through " + tunnel);
    }

    private static Stream<ByteBuffer> windows(byte[] bytes) {
        return IntStream.rangeClosed(0, bytes.length - 16).mapToObj(at -> ByteBuffer.wrap(bytes, at, 16));
    }
}
