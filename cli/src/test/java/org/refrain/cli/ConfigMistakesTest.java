package org.refrain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.cli.options.BareNumbers;
import org.refrain.cli.values.FileNames;
import org.refrain.endhost.credentials.Credentials;
import picocli.CommandLine.Model.CommandSpec;

/** Config files as people get them wrong, given to the real commands. */
class ConfigMistakesTest {
    private static final String PORTS = "lan = absent0\nwan = absent1\n";
    private static final String SECRET = "a1b2c3d4e5f60718".repeat(4);

    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("link.conf"), text);
    }

    private CommandSpec parse(String command, String text) throws IOException {
        String[] words = (command + " --config " + write(text)).split(" ");
        return Refrain.commandLineFor(words)
                .setErr(new PrintWriter(err, true))
                .parseArgs(words)
                .subcommand()
                .commandSpec();
    }

    private static Object value(CommandSpec command, String flag) {
        return command.findOption(flag).getValue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fial-mode = closed",
                "failmode = closed",
                "fail mode = closed",
                "fail.mode = closed",
                "fail–mode = closed",
                "-fail-mode = closed",
                "mode = CLOSED",
                "on-error = clsoed",
                "fail-open = no",
                "fail-closed",
                "fail-mode = close",
                "fail-mode == closed",
                "fail-mode = \"closed",
                "fail-mode =",
                "fail-mode = open\nfail-mode = closed",
                "fail-mode = open\nfial-mode = closed",
                "dictionary = 2G fail-mode = closed"
            })
    void mistypedFailModeNeverOpensTheLink(String lines) throws IOException {
        assertThat(value(parse("bypass auto", PORTS + lines), "--fail-mode")).isEqualTo(FailMode.CLOSED);
        assertThat(err.toString()).contains("link.conf:", "may mean 'fail-mode = closed'");
        assertThat(Invocation.refrain("run", "--config", write(PORTS + lines)).status())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dictonary = 2G\n!!!",
                "name = failover\nstate-dir = /srv/closed",
                "#fail-mode = closed",
                "fial-mode = open",
                "fail mode = open"
            })
    void otherMistakesLeaveTheLinkFailingOpen(String lines) throws IOException {
        assertThat(value(parse("bypass auto", PORTS + lines), "--fail-mode")).isNull();
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void everyMistakeOfAFileIsNamedAtOnce() throws IOException {
        Path file = write("""
                lan = a
                dictonary = 2G
                scheme = mach
                wan-rate = fast
                [link]
                window = 4
                period = often
                dictionary = 200
                lan = b
                ethertype = 0800
                key-file = absent.key
                """);

        Invocation run = Invocation.refrain("run", "--config", file);

        List<String> lines = run.err().lines().toList();
        assertThat(run.status()).isEqualTo(2);
        assertThat(lines).hasSize(11);
        for (int line = 2; line <= 11; line++) {
            assertThat(lines.get(line - 2)).startsWith("refrain: " + file + ":" + line + ": ");
        }
        assertThat(lines.get(10)).contains("has no 'wan'");
    }

    @Test
    void everyMistakeOfAProxysFileIsNamedAtOnce() throws IOException {
        Path file = write("listen = 7000\ntarget = x\ncache = 1\nplaintext = yes\nmax-clients = 0\nidle-timeout = 0\n");

        assertThat(Invocation.refrain("proxy", "server", "--config", file).err())
                .hasLineCount(4)
                .contains(":2: --target", ":3: --cache", ":5: --max-clients", ":6: --idle-timeout");
    }

    @ParameterizedTest
    @CsvSource({"wan-rate = 20000, bits a second: 20.0 kbit/s", "dictionary = 204800, bytes: 200.0 KiB"})
    void bareNumberIsKeptAndItsUnitNamed(String line, String reading) throws IOException {
        assertThat(BareNumbers.warnings(parse("run", PORTS + line)))
                .singleElement()
                .asString()
                .contains("link.conf:3: ", reading);
        assertThat(BareNumbers.warnings(parse("run", PORTS + line + "k"))).isEmpty();
    }

    @Test
    void tildeIsTheHomeFolderInEveryPathAndABarePortIsOnLoopback() throws IOException {
        Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));

        CommandSpec run =
                parse("run --run-dir=~", PORTS + "key-file = ~/k.key\nstate-dir = ~root/state\nmetrics = 9885");

        assertThat(value(run, "--run-dir")).isEqualTo(home);
        assertThat(value(run, "--key-file")).isEqualTo(home.resolve("k.key"));
        assertThat(value(run, "--state-dir")).isEqualTo(Path.of("/root/state"));
        assertThat(value(run, "--metrics")).isEqualTo(new InetSocketAddress("127.0.0.1", 9885));
        assertThat(FileNames.parse("~draft.pcap")).hasToString("~draft.pcap");
    }

    @ParameterizedTest
    @ValueSource(strings = {"key-file = %s", "key = %s", "%s", "name = %s", "scheme = %s", "key-file =\n%s"})
    void keyPastedIntoTheFileIsNeverPrinted(String line) throws IOException {
        for (String key : List.of("refrain-key-1:" + SECRET, SECRET, SECRET.toUpperCase(Locale.ROOT))) {
            Invocation run = Invocation.refrain("run", "--config", write(PORTS + line.formatted(key)));

            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).contains("link.conf:3").doesNotContainIgnoringCase(SECRET.substring(0, 8));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"run --lan a --wan b --key-file", "run --config", "run --lan a --wan b", "analyze"})
    void keyPastedIntoTheCommandIsNeverPrinted(String command) {
        for (String key : List.of("refrain-key-1:" + SECRET, SECRET)) {
            assertThat(Invocation.refrain((Object[]) (command + " " + key).split(" "))
                            .err())
                    .contains("a key")
                    .doesNotContain(SECRET.substring(0, 8));
        }
    }

    @Test
    void proxysPrivateKeyIsNeverPrinted() throws IOException {
        Path pem = Credentials.create(folder, 1).get(0);
        String text = Files.readString(pem);

        for (Invocation run : List.of(
                Invocation.refrain("proxy", "server", "--config", pem),
                Invocation.refrain("proxy", "server", "--listen=7000", "--target=7001", "--credentials", text))) {
            assertThat(run.err()).contains("a key itself");
            text.lines()
                    .skip(2)
                    .limit(2)
                    .forEach(line -> assertThat(run.err()).doesNotContainIgnoringCase(line.substring(0, 12)));
        }
    }
}
