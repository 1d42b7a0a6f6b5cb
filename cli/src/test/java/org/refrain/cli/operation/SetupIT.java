package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.Needs;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Checkout;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** {@code refrain setup}, short of systemd, which {@code scripts/check-package} covers. */
@NeedsLab
class SetupIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private Path near;
    private Path far;

    @BeforeEach
    void makeFolders() throws IOException {
        near = Files.createDirectory(lab.directory().resolve("near"));
        far = Files.createDirectory(lab.directory().resolve("far"));
    }

    private static List<String> setup(Path folder, String words) {
        return Checkout.refrain(List.of(("setup --config-dir " + folder + " " + words).split(" ")));
    }

    private static void assertRefused(Program program, int status, String message) {
        assertThat(program.awaitExit()).as(program.output()).isEqualTo(status);
        assertThat(program.output()).contains(message).doesNotContain("Exception");
    }

    private String onTerminal(Host box, List<String> command, String answers) throws IOException {
        Path typed = Files.writeString(lab.directory().resolve("answers"), answers);
        return box.shell(Needs.program("script") + " -qec '" + String.join(" ", command) + "' /dev/null <" + typed);
    }

    private Program run(Host box, Path folder) {
        return Commands.start(
                box,
                "run --config " + folder.resolve("ship.conf") + " --name " + box.role() + " --state-dir "
                        + folder.resolve("state"));
    }

    @Test
    void flagsAtOneEndAndAnswersAtTheOtherMakeAKeyedLink() throws IOException {
        assertThat(line.a()
                        .start(setup(near, "ship --lan lan --wan wan --billing-day 15"))
                        .awaitSuccess())
                .contains("sudo refrain setup ship")
                .doesNotContain("refrain-key-1");
        String answers = "\nlna\nlan\nwan\nfast\n19 Mbit\n\n\n" + Files.readString(near.resolve("ship.key"));

        assertThat(onTerminal(line.b(), setup(far, "ship"), answers))
                .contains("Free Ethernet ports: lan, wan", "no interface named 'lna'", "'fast' is not a rate")
                .doesNotContain("needs the same key");

        assertThat(far.resolve("ship.key")).hasSameTextualContentAs(near.resolve("ship.key"));
        assertThat(Files.getPosixFilePermissions(far.resolve("ship.key")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(far.resolve("ship.conf"))
                .content()
                .contains("wan-rate = 19 Mbit\n", "metrics = 127.0.0.1:9885\n", "state-dir = /var/lib/refrain/ship\n");
        assertThat(far.toFile().list()).containsExactlyInAnyOrder("ship.conf", "ship.key");
        run(line.b(), far);
        Commands.awaitOutput(run(line.a(), near), "outbound: up");
        assertThat(Commands.start(line.a(), "stats --name a").awaitSuccess()).containsPattern("key +set");
        assertRefused(line.a().start(setup(near, "ship --lan lan --wan wan")), 1, "ship.conf exists");
    }

    @Test
    void aTunnelIsSetUpAtItsListenerAndThenAtItsCaller() throws IOException {
        for (Host box : List.of(line.a(), line.b())) {
            box.ip("address add 198.51.100." + (box == line.a() ? 1 : 2) + "/24 dev wan");
            box.ip("link set wan up");
        }
        assertThat(line.a()
                        .start(setup(near, "ship --role tunnel --lan lan --listen 4655"))
                        .awaitSuccess())
                .contains("sudo refrain setup ship --role tunnel");
        Commands.awaitOutput(run(line.a(), near), "is forwarding");
        String answers = "\nrf0\n192.0.2.7/24\n198.51.100.1:4655\n\n\n\n" + Files.readString(near.resolve("ship.key"));

        onTerminal(line.b(), setup(far, "ship --role tunnel"), answers);

        Commands.awaitOutput(run(line.b(), far), "outbound: up");
        assertThat(line.b().run("ping -c 1 -w 20 " + Line.SERVER)).contains("1 received");
    }

    @Test
    void aHubIsSetUpWithAFolderForItsKeys() {
        assertRefused(line.a().start(setup(near, "ship --role hub --listen 4655 --bridge lan")), 1, "lan is no bridge");
        assertThat(near).isEmptyDirectory();

        assertThat(line.a()
                        .start(setup(near, "ship --role hub --listen 4655 --dictionary 4M"))
                        .awaitSuccess())
                .contains("refrain invite SITE --keys " + near.resolve("ship.keys"));
        assertThat(near.resolve("ship.conf")).content().contains("dictionary = 4M");
        Program hub = run(line.a(), near);
        lab.start(Checkout.refrain(List.of("invite", "anna", "--keys", near + "/ship.keys", "--peer", "hq.test:4655")))
                .awaitSuccess();

        Commands.awaitOutput(hub, "spoke anna: admitted, as rf-anna");
    }

    @Test
    void mistakesAreNamedAndLeaveNothingBehind() {
        assertRefused(line.a().start(setup(near, "--lan lan")), 2, "a bridge needs --wan");
        assertRefused(line.a().start(setup(near, "--lan lan --wan wan --wan-rate fast")), 2, "'fast' is not a rate");
        assertRefused(line.a().start(setup(near, "--lan lan --wan eth9")), 1, "no interface named 'eth9'");
        assertRefused(line.a().start(setup(near, "--lan lan --wan wan --dictionary big")), 2, "'refrain setup --help'");

        assertThat(near).isEmptyDirectory();
    }

    @Test
    void anotherLinksPortIsRefusedWhetherOrNotItsDaemonRuns() throws IOException {
        line.a().start(setup(near, "ship --lan lan --wan wan")).awaitSuccess();
        Files.writeString(near.resolve("tap.conf"), "\uFEFFrole = tunnel\r\nTAP: \"rf0\" # by hand\r\n");

        assertRefused(
                line.a().start(setup(near, "--lan wan --wan eth9")),
                1,
                "belongs to the link in " + near + "/ship.conf");
        assertRefused(line.a().start(setup(near, "--role tunnel --tap rf0 --listen 4655")), 1, near + "/tap.conf");
        assertThat(near.toFile().list()).containsExactlyInAnyOrder("ship.conf", "ship.key", "tap.conf");

        Commands.awaitOutput(run(line.a(), near), "is forwarding");
        assertRefused(line.a().start(setup(far, "--lan lan --wan wan")), 1, "another Refrain daemon is using lan");
        assertThat(far).isEmptyDirectory();
    }

    /** The address is on a device on top of the port, so the port itself looks free. */
    @Test
    void thePortUnderALoginIsRefused() throws Exception {
        line.a().ip("link set lan up");
        line.a().ip("link add link lan name manage up type macvlan");
        line.a().ip("address add 192.0.2.9/24 dev manage");
        try (ServerSocket sshd = line.a().enter(() -> new ServerSocket(22));
                Socket login = line.server()
                        .enter(() -> new Socket(InetAddress.getByName("192.0.2.9"), sshd.getLocalPort()))) {
            assertThat(login.isConnected()).isTrue();

            assertRefused(line.a().start(setup(near, "--lan lan --wan wan")), 1, "lan carries a login");
        }
        assertThat(near).isEmptyDirectory();
    }
}
