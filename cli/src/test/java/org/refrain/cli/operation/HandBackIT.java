package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Checkout;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** Failing open on a machine that is not as it should be. Box b is a kernel bridge. */
@NeedsLab
class HandBackIT {
    private static final String PORTS = " --lan lan --wan wan";

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    @BeforeEach
    void bridgeTheFarEnd() {
        line.b().bridge("lan", "wan");
    }

    private void assertEachPingIsAnsweredOnce() {
        line.awaitPing();
        assertThat(line.client().ping(Line.SERVER, 20, Duration.ofMillis(5))).hasSize(20);
    }

    /** Virtual ports have no LRO, so GRO stands for both. */
    @Test
    void daemonThatCanStartNoProcessEndsAnOlderBypassAndHandsBackWithoutMerging() {
        line.a().shell("""
                for ports in 'lan wan' 'wan lan'; do
                  set -- $ports
                  ethtool -K $1 gro on
                  ip link set dev $1 promisc on
                  tc qdisc add dev $1 ingress
                  tc filter add dev $1 ingress pref 34997 protocol all u32 match u32 0 0 \
                    action mirred egress redirect dev $2
                done""");
        // An upgrade replaces this helper with one that refuses the running Java.
        String upgrade = "mount --bind /bin/false " + Checkout.JAVA_HOME.resolve("lib/jspawnhelper");
        Program daemon = Commands.forwarding(Commands.startAfter(upgrade, line.a(), "bridge" + PORTS));
        assertThat(line.a().run("tc qdisc")).doesNotContain("ingress");
        assertEachPingIsAnsweredOnce();

        assertThat(daemon.terminate()).isZero();
        assertEachPingIsAnsweredOnce();
        assertThat(line.a().run("tc filter show dev lan ingress pref 34997")).contains("Redirect to device wan)");
        assertThat(line.a().shell("ethtool -k lan; ethtool -k wan")).doesNotContain("receive-offload: on");
    }

    @Test
    void bypassStopsMergingAndSparesOtherPeoplesFilters() {
        line.a().shell("""
                ethtool -K lan gro on
                tc qdisc add dev lan clsact
                tc qdisc add dev wan ingress
                tc filter add dev wan ingress pref 40000 protocol ip u32 match ip tos 4 4 flowid 1:1""");
        String rules = "tc qdisc; tc filter show dev lan ingress; tc filter show dev wan ingress";
        String before = line.a().shell(rules);

        Commands.start(line.a(), "bypass on" + PORTS).awaitSuccess();
        assertEachPingIsAnsweredOnce();
        assertThat(line.a().run("ethtool -k lan")).doesNotContain("receive-offload: on");

        Commands.start(line.a(), "bypass off" + PORTS).awaitSuccess();
        assertThat(line.a().shell(rules)).contains(before.lines().toList()).doesNotContain("mirred");
    }

    @Test
    void handBackThatFailsIsSaidWithStatusOneAndLeavesAScriptThatNeedsNoJava() {
        line.a().run("ethtool -K lan gro on");
        Program daemon = Commands.forwarding(Commands.start(line.a(), "run" + PORTS));
        line.a().ip("link delete wan");

        assertThat(daemon.terminate()).isOne();
        assertThat(daemon.output())
                .containsOnlyOnce("refrain: cannot turn the bypass on (wan is gone)")
                .doesNotContain("the kernel carries", "Exception");

        line.cableDirectly();
        line.b().ip("link set dev wan master plain");
        line.a().run("env -i PATH=/nowhere /bin/sh " + lab.directory().resolve("run/bridge/bypass.sh"));
        assertEachPingIsAnsweredOnce();
        assertThat(line.a().run("ethtool -k lan")).doesNotContain("receive-offload: on");
    }

    @Test
    void portThatGotAnAddressFailsOpenAndSaysWhy() {
        line.a().ip("address add 192.0.2.9/24 dev lan valid_lft 600 preferred_lft 600");

        Program daemon = Commands.start(line.a(), "run" + PORTS);
        assertThat(daemon.awaitExit()).isOne();
        assertThat(daemon.output()).contains("fails open", "lan has the IP address 192.0.2.9", "DHCP");
        assertEachPingIsAnsweredOnce();

        assertThat(Commands.start(line.a(), "bypass auto --fail-mode closed" + PORTS)
                        .awaitSuccess())
                .contains("is off");
        assertThat(Commands.start(line.a(), "bypass auto" + PORTS).awaitSuccess())
                .contains("fails open though lan has the IP address 192.0.2.9", "is on");
        assertEachPingIsAnsweredOnce();
    }

    @Test
    void portThatSomebodyIsLoggedInThroughIsLeftAlone() throws IOException {
        line.a().ip("address add 192.0.2.9/24 dev lan");
        try (ServerSocket sshd = line.a().enter(() -> new ServerSocket(22));
                SocketChannel operator = line.server().enter(SocketChannel::open)) {
            operator.connect(new InetSocketAddress("192.0.2.9", 22));
            try (Socket session = sshd.accept()) {
                assertThat(session.isConnected()).isTrue();
                for (String command : List.of("bypass auto", "run")) {
                    assertThat(Commands.start(line.a(), command + PORTS).awaitExit())
                            .isOne();
                }
            }
        }
        assertThat(line.a().run("tc qdisc")).doesNotContain("ingress");
    }
}
