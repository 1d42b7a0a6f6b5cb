package org.refrain.cli.hub;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Fleet;
import org.refrain.lab.Fleet.Site;
import org.refrain.lab.Lab;
import org.refrain.lab.Payloads;
import org.refrain.lab.Tunnel;

/** A real hub and real tunnels, as sites come and go. */
@NeedsLab
class HubIT {
    private static final String[] SMALL = {"--dictionary", "4M"};
    private static final byte[] FILE = Payloads.random(1, 400_000);

    @AutoClose
    private final Lab lab = new Lab();

    private final Fleet fleet = new Fleet(lab);
    private final Site anna = fleet.cabled("anna");
    private final Site bora = fleet.cabled("bora");

    @Test
    void sitesComeAndGoWhileAnotherDownloads() throws IOException {
        Daemon hub = fleet.startHub(SMALL);
        anna.start(fleet.admit("anna", 1), SMALL);
        awaitUp(hub, "anna");
        anna.line().awaitPing();
        fleet.hub().run("tc qdisc add dev " + anna.hubPort() + " root tbf rate 2mbit burst 10000 latency 50ms");
        String bridge = fleet.hub().ip("-brief link show " + Fleet.BRIDGE);

        try (Download download = Download.endless(anna.line(), () -> Payloads.neverRepeating(2))) {
            assertThat(invite("bora"))
                    .contains("refrain tunnel --tap rf0 --peer 198.51.100.5:4655 --key-file bora.key --dictionary 4M");
            Path key = Files.copy(fleet.keyOf("bora"), lab.directory().resolve("bora.key"));
            Daemon first = bora.start(key, SMALL);
            awaitUp(hub, "bora");
            assertThat(bora.line().b().run("ping -c 1 -w 30 " + anna.address())).contains("1 received");

            Files.writeString(fleet.keyOf("torn"), "refrain-key-1:12");
            Files.copy(key, fleet.keyOf("a-copy"));
            fleet.admit("much-too-long", 3);
            // A site that has lost its link to another notices as soon as it sends.
            bora.line().b().start(List.of("ping", "-q", "-i", "0.2", "-w", "300", anna.address()));
            fleet.cabled("twin").start(key, SMALL).awaitOutbound(PeerState.KEY_IN_USE);
            awaitLog(hub, "torn.key admits no spoke: it does not hold a key");
            awaitLog(hub, "a-copy.key admits no spoke: it holds the same key as bora.key");
            awaitLog(hub, "'much-too-long' cannot name a spoke");
            awaitLog(hub, "spoke bora: a second tunnel, at 198.51.100.10, has the same key");
            assertThat(hub.stats()).contains("anna", "bora", "torn.key");

            fleet.revoke("a-copy");
            fleet.revoke("bora");
            awaitLog(hub, "spoke bora: revoked");
            first.awaitOutbound(PeerState.UNANSWERED);
            assertThat(fleet.hub().ip("link")).contains("rf-anna").doesNotContain("rf-bora");

            long soFar = download.received();
            Await.until(() -> download.received() > soFar, () -> "the download to go on");
        }
        assertThat(fleet.hub().ip("-brief link show " + Fleet.BRIDGE)).isEqualTo(bridge);
        assertThat(hub.program().terminate()).isZero();
        assertThat(hub.program().output()).doesNotContain("Exception");
    }

    @Test
    void storedRepeatsOutliveAKillAndStayWithTheirSpoke() {
        bora.line().b().run("sysctl -qw net.ipv6.conf.default.disable_ipv6=1");
        Daemon hub = fleet.startHub("--dictionary", "4M", "--state-dir", lab.directory() + "/state");
        anna.start(fleet.admit("anna", 1), SMALL);
        bora.start(fleet.admit("bora", 2), "--dictionary", "4M", "--keepalive", "3600");
        fleet.admit("absent", 3);
        awaitUp(hub, "anna");
        awaitUp(hub, "bora");
        assertThat(Download.wanCost(anna.line(), FILE)).isGreaterThan(FILE.length);
        assertThat(hub.status().getAsJsonObject("settings").get("seats").getAsString())
                .startsWith("2 of ");

        // By then an idle spoke has stopped asking after the hub, and would not notice for minutes.
        Await.sleep(Duration.ofSeconds(2));
        hub.program().kill();
        hub.startAgain();
        awaitUp(hub, "bora");
        anna.line().awaitPing();
        bora.line().awaitPing();

        assertThat(Download.wanCost(anna.line(), FILE)).isLessThan(FILE.length / 4);
        assertThat(Download.wanCost(bora.line(), FILE)).isGreaterThan(FILE.length);
        assertThat(hub.outboundTo("absent").orElseThrow().get(Counter.DICTIONARY_CAPACITY_BYTES))
                .isZero();
    }

    @Test
    void aSpokePastTheBudgetWaitsForASeat() {
        Daemon hub = fleet.startHub("--dictionary", "4M", "--memory", "250M");
        anna.start(fleet.admit("anna", 1), SMALL);
        awaitUp(hub, "anna");
        bora.start(fleet.admit("bora", 2), SMALL);
        awaitLog(hub, "spoke bora: it is turned away, as --memory 250.0 MiB has room for 1 spoke at once");
        assertThat(Fleet.isUp(hub, "bora")).isFalse();

        fleet.revoke("anna");
        awaitUp(hub, "bora");
        bora.line().awaitPing();
    }

    private String invite(String name) {
        String words = "invite %s --keys %s --run-dir %s/run %s"
                .formatted(name, fleet.keys(), lab.directory(), Tunnel.peer(bora.hubAddress()));
        return lab.start(Checkout.refrain(List.of(words.split(" ")))).awaitSuccess();
    }

    private static void awaitUp(Daemon hub, String spoke) {
        Await.until(() -> Fleet.isUp(hub, spoke), () -> spoke + " to be up in " + hub);
    }

    private static void awaitLog(Daemon hub, String text) {
        Await.until(() -> hub.program().output().contains(text), () -> "'" + text + "' from " + hub);
    }
}
