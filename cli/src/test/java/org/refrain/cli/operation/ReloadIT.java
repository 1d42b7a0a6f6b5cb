package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** The config file is edited while its daemon runs. */
@NeedsLab
class ReloadIT {
    private static final String BOX = "lan = lan\nwan = wan\ndictionary = 1M\n";

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private final Path file = lab.directory().resolve("branch.conf");

    private String run(String words, int status) {
        Program command = Commands.start(line.a(), words);
        assertThat(command.awaitExit()).as("%s", command).isEqualTo(status);
        return command.output();
    }

    private void hangUp(Program daemon) {
        line.a().shell("kill -HUP " + daemon.pid());
    }

    @Test
    void rateIsAppliedAndTheRestIsNamed() throws IOException {
        line.b().bridge("lan", "wan");
        Files.writeString(file, BOX);
        Program daemon = Commands.forwarding(Commands.startAfter("trap '' HUP", line.a(), "run --config " + file));
        line.awaitPing();

        Files.writeString(file, BOX.replace("1M", "2M") + "wan-rate = 8 kbit\nlog-level = warning\nscheme = Match\n");
        Program doctor = Commands.start(line.a(), "doctor --config " + file);
        doctor.awaitExit();
        assertThat(doctor.output())
                .containsPattern(
                        "wan-rate is now '8 kbit', but the daemon runs with the default\n +cure: refrain reload --name branch")
                .containsPattern("dictionary is now '2M', but the daemon runs with '1M'\n +cure: restart")
                .doesNotContain("scheme is");

        hangUp(daemon);
        Commands.awaitOutput(daemon, "warning: needs a restart: dictionary is now '2M'");
        assertThat(daemon.output()).contains("applied: wan-rate is now '8 kbit'", "applied: log-level");
        assertThat(run("stats", 0)).containsPattern("8(\\.0)? kbit");
        // Each takes 122 ms of the line. The load of the machine can only make the last one later.
        assertThat(DoubleStream.of(line.server().ping(Line.CLIENT, 6, Duration.ofMillis(10)))
                        .max()
                        .orElseThrow())
                .isGreaterThan(300);

        Files.writeString(file, BOX + "dictonary = 2M\n");
        assertThat(run("reload", 1)).contains("not reloaded: " + file + ":4: unknown key 'dictonary'");

        Files.writeString(file, BOX + "log-level = warning\n");
        assertThat(run("reload", 0)).isEqualToIgnoringNewLines("applied: wan-rate is now the default");
        assertThat(daemon.terminate()).isZero();
        assertThat(daemon.output()).doesNotContain("stopped");
    }

    @Test
    void doctorFindsTheDaemonThoughItsPortWasEditedAndKnowsThatFlagsWin() throws IOException {
        Files.writeString(file, BOX + "wan-rate = 5mbit\n");
        Commands.forwarding(Commands.start(line.a(), "compressor --name other --wan-rate 2mbit --config " + file));

        Files.writeString(file, BOX.replace("wan = wan", "wan = absent0") + "wan-rate = 5mbit\n");

        assertThat(run("doctor --config " + file, 1))
                .contains("wan is now 'absent0', but the daemon runs with 'wan'")
                .containsPattern("runs with '2mbit'\n +cure: the daemon's command line sets this")
                .doesNotContain("name is", "role is");
    }

    @Test
    void proxyReloadsToo() throws IOException {
        String proxy = "listen = 7000\ntarget = 7001\nplaintext = yes\n";
        Files.writeString(file, proxy);
        Program daemon = Commands.start(line.a(), "proxy server --config " + file);
        Commands.awaitOutput(daemon, "listening on");

        Files.writeString(file, proxy + "log-level = warning\ncache = 1M\n");
        hangUp(daemon);

        Commands.awaitOutput(daemon, "needs a restart: cache is now '1M'");
        assertThat(daemon.output()).contains("applied: log-level is now 'warning'");
    }
}
