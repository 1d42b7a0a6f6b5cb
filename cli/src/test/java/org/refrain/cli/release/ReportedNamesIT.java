package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.cli.release.Releases.CURRENT;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.analyzer.TestTraffic;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.NeedsLab;
import org.refrain.common.TestText;
import org.refrain.lab.Await;
import org.refrain.lab.Build;
import org.refrain.lab.Daemon;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Program;

/** Runs a release and this code alike. Every JSON field, metric and label of the one must come from the other too. */
@NeedsLab
class ReportedNamesIT {
    private static final String METRICS = "127.0.0.1:9885";

    @AutoClose
    private final Lab lab = new Lab();

    private final Path folder = lab.directory();

    /** A bridge with a rate reports every field that any box has. */
    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void boxKeepsItsFieldsAndMetrics(Build release) {
        Host box = Line.direct(lab).a();
        String[] options = {"--metrics=" + METRICS, "--dictionary=1M", "--wan-rate=20mbit"};

        assertKept(release, ".outbound.counters.hits is a number", build -> {
            Daemon daemon = Daemon.start(box, build, "bridge", options);
            awaitOutput(daemon.program(), "is forwarding");
            Set<String> names = withMetrics(box, daemon.stats(build, "--json"));
            // Between an upgrade or a downgrade and the restart, the command and the daemon differ.
            assertThat(daemon.stats(build.equals(release) ? CURRENT : release)).contains("bridge");
            daemon.program().terminate();
            return names;
        });
    }

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void proxyKeepsItsFieldsAndMetrics(Build release) {
        Host host = lab.host("host");
        for (String end : List.of("server --target=127.0.0.1:80", "client --server=127.0.0.1:80")) {
            String words = "proxy %s --listen=127.0.0.1:7000 --plaintext --metrics=%s --name=proxy --run-dir=%s"
                    .formatted(end, METRICS, folder);

            assertKept(release, ".last_problem is a string", build -> {
                Program proxy = host.start(build.command(List.of(words.split(" "))));
                awaitOutput(proxy, "listening on");
                // The server meets a stranger and the client finds no server, so each has a problem to report.
                host.start(List.of("curl", "--noproxy", "*", "--max-time", "1", "http://127.0.0.1:7000/"))
                        .awaitExit();
                String json = Await.value(
                        () -> Optional.of(Releases.run(
                                        lab, build, "stats", "--json", "--name=proxy", "--run-dir=" + folder))
                                .filter(stats -> stats.contains("last_problem")),
                        () -> "the field last_problem from " + proxy);
                Set<String> names = withMetrics(host, json);
                proxy.terminate();
                return names;
            });
        }
    }

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void analyzerKeepsItsFields(Build release) throws IOException {
        List<byte[]> frames = new ArrayList<>();
        for (int visit = 0; visit < 3; visit++) {
            frames.addAll(TestTraffic.transfer("1 203.0.113.1 80", "2 10.0.0.2 40000", TestText.of(1, 14_000)));
            frames.addAll(TestTraffic.transfer("2 10.0.0.2 40000", "1 203.0.113.1 80", TestText.of(2, 3000)));
        }
        Path capture = Files.write(folder.resolve("link"), TestCaptures.pcapng(ByteOrder.BIG_ENDIAN, "note", frames));
        Path warnings = folder.resolve("warnings");

        assertKept(release, ".schemes[].saved_percent is a number", build -> {
            // Warnings go to the standard error, which is no part of the JSON.
            List<String> command = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" 2>" + warnings, "sh"));
            command.addAll(build.command(
                    List.of("analyze", capture.toString(), "--json", "--dictionary=2M", "--loss=1%", "--rtt=2ms")));
            return ReportedNames.ofJson(lab.start(command).awaitSuccess());
        });
    }

    /** The example shows that the names were really gathered. */
    private static void assertKept(Build release, String example, Function<Build, Set<String>> namesOf) {
        Set<String> lost = new TreeSet<>(namesOf.apply(release));
        assertThat(lost).contains(example);
        lost.removeAll(namesOf.apply(CURRENT));
        assertThat(lost)
                .as("reported by release %s, but not by this code", release)
                .isEmpty();
    }

    private static Set<String> withMetrics(Host host, String json) {
        Set<String> names = ReportedNames.ofMetrics(host.run("curl -fsS --noproxy * http://" + METRICS + "/metrics"));
        assertThat(names).contains("refrain_build_info version");
        names.addAll(ReportedNames.ofJson(json));
        return names;
    }

    private static void awaitOutput(Program program, String text) {
        Await.until(() -> program.output().contains(text) || !program.isAlive(), program::toString);
        assertThat(program.output()).contains(text);
    }
}
