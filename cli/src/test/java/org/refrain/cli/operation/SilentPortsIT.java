package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Await;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** Box b has no daemon, and is a neighbour on the WAN that already knows box a's MAC address. */
@NeedsLab
class SilentPortsIT {
    private static final String MANAGEMENT = "198.51.100.9";
    private static final String LINK_LOCAL = "fe80::a%wan";

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);

    @Test
    void boxDoesNotAnswerOnAPortEvenOneThatReturnsAndAKillLeavesNoRule() {
        line.a().ip("address add " + MANAGEMENT + "/32 dev lo");
        giveAddresses();
        awaitAnswers(true);

        Program daemon = Commands.forwarding(Commands.start(line.a(), "bridge --lan lan --wan wan"));
        assertThat(line.a().ip("-6 address show dev wan")).doesNotContain("fe80");
        giveAddresses();
        assertThat(answers(MANAGEMENT) || answers(LINK_LOCAL)).isFalse();

        line.a().ip("link delete wan");
        line.cableDirectly();
        Await.until(() -> line.a().ip("-d link show dev wan").contains("promiscuity 1"), daemon::toString);
        giveAddresses();
        awaitAnswers(false);

        daemon.kill();
        awaitAnswers(true);
    }

    /** As a network manager may, whatever the daemon has set. */
    private void giveAddresses() {
        String mac = line.a().run("cat /sys/class/net/wan/address").strip();
        line.a().shell("""
                sysctl -qw net.ipv6.conf.wan.disable_ipv6=0
                ip address replace fe80::a/64 dev wan nodad
                ip route replace 198.51.100.0/24 dev wan""");
        line.b().shell("""
                sysctl -qw net.ipv6.conf.wan.disable_ipv6=0
                ip address replace fe80::b/64 dev wan nodad
                ip address replace 198.51.100.1/24 dev wan
                ip neighbour replace fe80::a lladdr %1$s dev wan
                ip neighbour replace %2$s lladdr %1$s dev wan""".formatted(mac, MANAGEMENT));
    }

    private void awaitAnswers(boolean expected) {
        for (String address : List.of(MANAGEMENT, LINK_LOCAL)) {
            Await.until(() -> answers(address) == expected, () -> "answers from " + address + " to be " + expected);
        }
    }

    private boolean answers(String address) {
        return line.b().start(List.of("ping", "-c", "1", "-W", "0.3", address)).awaitExit() == 0;
    }
}
