package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.Needs;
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
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** How one daemon treats its machine. */
@NeedsLab
class LifecycleIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    @Test
    void sigtermEndsAnIdleDaemonAndRestoresItsPorts() {
        line.a().shell("ethtool -K lan gro on; ethtool -K wan gro on");
        String before = portSettings();
        Daemon daemon = Daemon.start(line.a(), "bridge");
        daemon.awaitOutbound(PeerState.SEARCHING);
        assertThat(portSettings()).contains("generic-receive-offload: off", "promiscuity 1");

        assertThat(daemon.program().terminate()).isZero();

        assertThat(portSettings()).isEqualTo(before);
    }

    @Test
    void frameTooLongForTheWanIsCountedAndTheMtuIsNamed() {
        line.server().ip("link set dev eth mtu 1600");
        Daemon daemon = Daemon.start(line.a(), "bridge");
        daemon.awaitOutbound(PeerState.SEARCHING);
        line.a().ip("link set dev lan mtu 1600");
        try (RawPort server = new RawPort(line.server(), "eth")) {
            server.send(
                    Frames.ethernet(0x88B6, Payloads.random(1, 1500), Frames.SERVICE_TAG | 1, Frames.CUSTOMER_TAG | 2));
        }
        Await.until(() -> daemon.program().output().contains("raise the MTU"), daemon::toString);
        assertThat(daemon.outbound().get(Counter.DROP_TOO_LONG)).isOne();
    }

    /** A busy machine can only make the download slower. */
    @Test
    void rateHoldsAfterTheMtuIsRaised() {
        Pair.oneWay(line, "--wan-rate", "2mbit");
        line.setMtu(9000);
        line.awaitPing();

        long startNs = System.nanoTime();
        Download.wanCost(line, Payloads.random(1, 400_000));

        assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isGreaterThan(Duration.ofMillis(1500));
    }

    @Test
    void runsWithoutWarningsOnJava25() throws IOException {
        Optional<Path> home = java25();
        Needs.require(home.isPresent(), "there is no Java 25; run scripts/test");
        List<String> arguments = List.of("bridge", "--lan", "lan", "--wan", "wan");
        Pair pair =
                new Pair(Daemon.start(line.a(), home.get(), arguments), Daemon.start(line.b(), home.get(), arguments));
        pair.awaitUp();
        Download.wanCost(line, Pages.text(1, 1_000_000));
        Savings.assertRepeatShrinks(line);
        for (Daemon daemon : List.of(pair.a(), pair.b())) {
            assertThat(daemon.program().terminate()).isZero();
            assertThat(daemon.program().output()).doesNotContain("WARNING", "Exception");
        }
    }

    /** The one that scripts/test provides, or else the machine's own. */
    private static Optional<Path> java25() throws IOException {
        String cache = System.getenv().getOrDefault("REFRAIN_CACHE", ".cache");
        Path provided = Checkout.root().resolve(cache).resolve("java25");
        if (Files.exists(provided)) {
            return Optional.of(provided);
        }
        try (Stream<Path> homes = Files.list(Path.of("/usr/lib/jvm"))) {
            return homes.filter(each -> each.getFileName().toString().contains("-25-"))
                    .findFirst();
        }
    }

    private String portSettings() {
        return line.a()
                .shell(
                        "for port in lan wan; do ethtool -k $port; ip -d link show $port | grep -o 'promiscuity [0-9]*'; "
                                + "cat /sys/class/net/$port/flags /proc/sys/net/ipv6/conf/$port/disable_ipv6; done");
    }
}
