package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Checkout;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;

/** Fail-to-wire on box a. Box b is a kernel bridge. */
@NeedsLab
class BypassIT {
    private static final String PORTS = " --lan lan --wan wan";

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    @BeforeEach
    void bridgeTheFarEnd() {
        line.b().bridge("lan", "wan");
    }

    private String refrain(String words) {
        return Commands.start(line.a(), words).awaitSuccess();
    }

    private String config(String more) throws IOException {
        return " --config " + Files.writeString(lab.directory().resolve("link.conf"), "lan = lan\nwan = wan\n" + more);
    }

    private void assertEachPingIsAnsweredOnce() {
        line.awaitPing();
        assertThat(line.client().ping(Line.SERVER, 20, Duration.ofMillis(5))).hasSize(20);
    }

    private void assertNothingPasses() {
        assertThat(line.client()
                        .start(List.of("ping", "-c", "1", "-W", "0.3", Line.SERVER))
                        .awaitExit())
                .isNotZero();
    }

    @Test
    void bypassIsACableThatCanBeLaidTwiceAndLeavesNoTrace() {
        String settings = "tc qdisc; ip -d link | grep -o 'promiscuity [0-9]*'";
        String before = line.a().shell(settings);

        refrain("bypass on" + PORTS);
        assertThat(refrain("bypass on" + PORTS)).contains("is on");
        assertEachPingIsAnsweredOnce();
        assertThat(Download.wanCost(line, Payloads.random(1, 2_000_000))).isGreaterThan(2_000_000);

        assertThat(refrain("bypass off" + PORTS)).contains("is off");
        assertNothingPasses();
        assertThat(line.a().shell(settings)).isEqualTo(before);
    }

    @Test
    void serviceTakesOverFromTheKernelStandsAsideOnRequestAndHandsBack() throws IOException {
        String config = config("role = compressor\n");
        refrain("bypass auto" + config);
        Program pings = line.client().start(List.of("ping", "-n", "-i", "0.01", "-w", "60", Line.SERVER));

        Program daemon = Commands.forwarding(Commands.start(line.a(), "run" + config));
        assertEachPingIsAnsweredOnce();
        pings.terminate();
        assertThat(pings.output()).contains("time=").doesNotContain("DUP");
        assertThat(line.a().run("tc qdisc")).doesNotContain("ingress");

        refrain("bypass on" + PORTS);
        Commands.awaitOutput(daemon, "the bypass is on");
        assertEachPingIsAnsweredOnce();
        refrain("bypass off" + PORTS);
        Commands.awaitOutput(daemon, "forwarding again");
        assertEachPingIsAnsweredOnce();

        assertThat(daemon.terminate()).isZero();
        assertEachPingIsAnsweredOnce();
    }

    @Test
    void hookRestoresTheWireAfterAKillThoughTheConfigHasSinceBeenBroken() throws IOException {
        Commands.forwarding(Commands.start(line.a(), "run" + config(""))).kill();
        assertNothingPasses();

        refrain("bypass auto" + config("dictonary = 2G\n!!!\n"));
        assertEachPingIsAnsweredOnce();
    }

    @Test
    void killedDaemonLeavesAScriptThatRestoresTheWireWhateverThePortsAreCalled() {
        String lan = "it's;$(x)";
        line.a().ip("link set lan down");
        line.a().ip("link set lan name " + lan + " up");
        Path folder = lab.directory().resolve("scripts");
        String ports = " --lan " + lan + " --wan wan";
        Program daemon = line.a().start(Checkout.refrain(List.of(("run --run-dir " + folder + ports).split(" "))));
        Commands.forwarding(daemon).kill();
        assertNothingPasses();

        line.a().run("sh " + folder.resolve("bridge/bypass.sh"));
        assertEachPingIsAnsweredOnce();
        assertThat(refrain("bypass off" + ports)).contains("is off");
        assertNothingPasses();
    }

    @Test
    void addressLearnedFromARouterIsNoObstacleAndTheBoxDoesNotAnswerOnItsPorts() {
        line.a().ip("address add 2001:db8::9/64 dev lan valid_lft 600 preferred_lft 600");
        line.a().ip("address add 192.0.2.9/32 dev lo");
        line.a().ip("route add 192.0.2.0/24 dev lan");
        String sysctls = "sysctl -n net.ipv4.conf.lan.arp_ignore net.ipv6.conf.lan.accept_ra";
        String before = line.a().run(sysctls);
        Program daemon = Commands.forwarding(Commands.start(line.a(), "bridge" + PORTS));

        assertThat(line.server()
                        .start(List.of("ping", "-c", "1", "-W", "0.3", "192.0.2.9"))
                        .awaitExit())
                .isNotZero();
        assertThat(line.a().run(sysctls)).isEqualTo("1\n0\n");
        assertThat(daemon.terminate()).isZero();
        assertThat(line.a().run(sysctls)).isEqualTo(before);
    }

    @Test
    void failingClosedLeavesNothingPassing() throws IOException {
        String config = config("fail-mode = closed\n");
        refrain("bypass on" + PORTS);
        Program daemon = Commands.forwarding(Commands.start(line.a(), "run" + config));
        line.awaitPing();

        assertThat(daemon.terminate()).isZero();
        assertNothingPasses();
        assertThat(refrain("bypass auto" + config)).contains("is off");
    }
}
