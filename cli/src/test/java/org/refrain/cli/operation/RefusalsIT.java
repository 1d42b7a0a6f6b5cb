package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Program;

/** A daemon that cannot work says why, and what to do, in one line. */
@NeedsLab
class RefusalsIT {
    @AutoClose
    private static Lab lab;

    private static Host box;

    @BeforeAll
    static void makePorts() {
        lab = new Lab();
        box = lab.host("box");
        box.shell("""
                ip link add lan type veth peer wan
                ip link add numbered type veth peer joined
                ip link add narrow mtu 1400 type veth peer spare
                ip address add 192.0.2.9/24 dev numbered
                ip link add six type veth peer unused
                ip address add 2001:db8::9/64 dev six
                ip link add name hub type bridge
                ip link set joined master hub""");
    }

    private static void assertRefused(Program program, int status, String... parts) {
        assertThat(program.awaitExit()).as("%s", program).isEqualTo(status);
        assertThat(program.output()).hasLineCount(1).startsWith("refrain: ").contains(parts);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--lan eth9 --wan wan | 1 | no interface named 'eth9' | one of hub, joined, lan",
                "--lan lan --wan lan | 2 | both lan | two different ports",
                "--lan lo --wan wan | 1 | not an Ethernet | --lan",
                "--lan numbered --wan wan | 1 | 192.0.2.9 | ip address flush dev numbered",
                "--lan six --wan wan | 1 | 2001:db8: | ip address flush dev six",
                "--lan lan --wan joined | 1 | bridge or bond hub | nomaster",
                "--lan lan --wan narrow | 1 | 1400 | ip link set narrow mtu 1500",
                "--lan lan --wan wan --dictionary 1T | 1 | memory | smaller",
                "--lan lan --wan wan --ethertype 0x0800 | 2 | not free | 0x88B5",
                "--lan lan --wan wan --wan-rate 20 | 2 | --wan-rate | 20mbit"
            })
    void unusableSettingIsNamedWithItsCure(String options, int status, String cause, String cure) {
        assertRefused(Commands.start(box, "bridge " + options), status, cause, cure);
    }

    @Test
    void missingPrivilegeIsNamed() {
        List<String> command = new ArrayList<>(List.of("setpriv", "--bounding-set=-net_raw"));
        command.addAll(Commands.line(box, "bridge --lan lan --wan wan"));

        assertRefused(box.start(command), 1, "CAP_NET_RAW", "root");
    }

    @Test
    void missingLibpcapIsNamed() {
        List<String> command = new ArrayList<>(Commands.line(box, "bridge --lan lan --wan wan"));
        command.add(1, "REFRAIN_JAVA_OPTS=-Dorg.pcap4j.core.pcapLibName=absent");

        assertRefused(box.start(command), 1, "libpcap", "apt install");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mips64el", "sparcv9"})
    void machineWithOtherConstantsIsRefused(String architecture) {
        List<String> command = new ArrayList<>(Commands.line(box, "bridge --lan lan --wan wan"));
        command.add(1, "REFRAIN_JAVA_OPTS=-Dos.arch=" + architecture);

        assertRefused(box.start(command), 1, architecture, "x86-64");
    }

    @Test
    void valueOutOfRangeInAConfigFileGivesItsLine() throws IOException {
        Path config =
                Files.writeString(lab.directory().resolve("link.conf"), "lan = lan\nwan = wan\nmin-payload = 3\n");

        assertRefused(Commands.start(box, "run --config " + config), 2, config + ":3: ", "16 to 9000");
    }

    @Test
    void roleOfAConfigFileIsNotIgnoredInSilence() throws IOException {
        Path config = Files.writeString(lab.directory().resolve("role.conf"), "role = compressor\n");

        Program daemon = Commands.forwarding(Commands.start(box, "bridge --lan lan --wan wan --config " + config));

        assertThat(daemon.terminate()).isZero();
        assertThat(daemon.output()).containsOnlyOnce("'role = compressor' is ignored, as the command is bridge");
    }

    @Test
    void secondDaemonMayTakeNeitherThePortsNorTheNameNorTheStateOfTheFirst() {
        String state = " --state-dir " + lab.directory().resolve("state");
        Program first = Commands.forwarding(Commands.start(box, "bridge --lan lan --wan wan --dictionary 1M" + state));

        assertRefused(Commands.start(box, "bridge --lan spare --wan wan --name other"), 1, "using wan");
        assertRefused(Commands.start(box, "bridge --lan narrow --wan spare"), 1, "already running", "--name");
        assertRefused(Commands.start(box, "compressor --lan narrow --wan spare" + state), 1, "its own folder");
        assertThat(first.terminate()).isZero();
        assertThat(box.ip("link show dev lan"))
                .as("a port that was found down is left down")
                .doesNotContain("UP");
    }
}
