package org.refrain.cli.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Daemon;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Nat;
import org.refrain.lab.Program;
import org.refrain.lab.Tunnel;

/** What an operator is told when a tunnel cannot work. */
@NeedsLab
class TunnelTroubleIT {
    private static final String[] SMALL = {"--dictionary", "1M"};

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Tunnel.twoMachines(lab);
    private final Path key = Tunnel.keyFile(lab, 1);

    @BeforeEach
    void connect() {
        Nat.between(line);
    }

    @Test
    void anUnknownNameAClosedPortAndAWrongKeyAreEachExplained() throws IOException {
        Path hosts = Files.writeString(lab.directory().resolve("hosts"), "");
        Path services = Files.writeString(lab.directory().resolve("nsswitch.conf"), "passwd: files\nhosts: files\n");
        // Each command in a namespace has mounts of its own.
        String mounts = "mount --bind " + hosts + " /etc/hosts && mount --bind " + services + " /etc/nsswitch.conf";
        List<String> command = new ArrayList<>(List.of("sh", "-c", mounts + " && exec \"$@\"", "sh"));
        command.addAll(Tunnel.command(key, "--tap rf0 " + Tunnel.peer("hq.test"), SMALL));
        Daemon caller = Daemon.start(line.b(), command);
        awaitOutput(caller.program(), "check --peer and this machine's DNS");

        Files.writeString(hosts, Nat.PUBLIC + " hq.test\n");
        awaitOutput(caller.program(), Nat.PUBLIC + ":4655: its UDP port is closed");

        Files.writeString(hosts, "198.51.100.3 hq.test\n");
        line.a().ip("address add 198.51.100.3/24 dev wan");
        Daemon listener = Tunnel.start(line.a(), Tunnel.keyFile(lab, 2), "--tap rf0 --listen 198.51.100.3:4655", SMALL);
        awaitOutput(listener.program(), "another key from " + Nat.OUTSIDE);
        assertThat(listener.inbound().get(Counter.DATAGRAMS_REFUSED)).isPositive();
        assertThat(line.a().run("nstat -asz UdpOutDatagrams")).containsPattern("UdpOutDatagrams +0 ");
        assertThat(caller.outbound().state()).isEqualTo(PeerState.UNANSWERED);
    }

    @Test
    void aRouteThroughTheTunnelItselfIsRefusedAtTheStartAndReportedLater() {
        Program refused = Tunnel.start(
                        line.b(), key, "--tap rf0 --address 198.51.100.7/24 " + Tunnel.peer(Nat.PUBLIC), SMALL)
                .program();
        assertThat(refused.awaitExit()).isEqualTo(1);
        assertThat(refused.output()).contains("which is the tunnel itself").hasLineCount(1);
        assertThat(line.b().ip("link")).doesNotContain("rf0");

        Tunnel tunnel = Tunnel.overTaps(line, Nat.PUBLIC, SMALL);
        line.awaitPing();
        assertThat(doctor("--tap other " + Tunnel.peer(Nat.PUBLIC))).contains("has the same key");
        assertThat(doctor("--tap rf0 " + Tunnel.peer(Nat.PUBLIC))).contains("is running", "outbound: up");

        line.b().ip("route add " + Nat.PUBLIC + " via " + Line.SERVER);
        line.b().start(List.of("ping", "-i", "0.2", "-w", "50", Line.SERVER));
        awaitOutput(tunnel.caller().program(), "which is the tunnel itself");
        assertThat(tunnel.caller().outbound().get(Counter.DROP_LOOP)).isBetween(1L, 1000L);

        line.b().ip("route delete " + Nat.PUBLIC);
        line.b().ip("link delete rf0");
        Await.until(() -> line.b().ip("address").contains(Line.CLIENT), tunnel::toString);
        line.awaitPing();
    }

    private String doctor(String words) {
        String all = "doctor --role tunnel --dictionary 1M --key-file %s --run-dir %s %s"
                .formatted(key, lab.directory().resolve("run"), words);
        return line.b().start(Checkout.refrain(List.of(all.split(" ")))).awaitSuccess();
    }

    private static void awaitOutput(Program program, String text) {
        Await.until(() -> program.output().contains(text) || !program.isAlive(), () -> text + " from " + program);
        assertThat(program.output()).contains(text);
    }
}
