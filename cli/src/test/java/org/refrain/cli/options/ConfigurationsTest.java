package org.refrain.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.cli.Refrain;
import org.refrain.cli.values.KeyFile;
import org.refrain.service.reload.Configuration;
import org.refrain.service.reload.Difference;
import picocli.CommandLine.Model.CommandSpec;

class ConfigurationsTest {
    private static final String PORTS = "lan = eth1\nwan = eth2\n";

    @TempDir
    Path folder;

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("link.conf"), text);
    }

    private CommandSpec parse(String line) throws IOException {
        return Refrain.commandLine()
                .parseArgs("run", "--config", write(PORTS + line).toString())
                .subcommand()
                .commandSpec();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        wan-rate,    20mbit,         20 Mbps,           21mbit
        dictionary,  2G,             2048 MiB,          2M
        scheme,      sync,           SYNC,              chunk
        ethertype,   0x88B6,         88b6,              0x88B5
        metrics,     9885,           127.0.0.1:9885,    9886
        state-dir,   state,          ./state/,          other
        exclude,     udp port 53,    (udp  port 53),    udp port 54
        window,      16,             016,               32
        """)
    void onlyAnotherMeaningDiffers(String key, String value, String same, String other) throws IOException {
        Configuration running = Configurations.of(parse(key + " = " + value));

        assertThat(running.differencesTo(Configurations.of(parse(key + " = " + same))))
                .isEmpty();
        assertThat(running.differencesTo(Configurations.of(parse(key + " = " + other))))
                .map(Difference::key)
                .containsExactly(key);
        assertThat(running.differencesTo(Configurations.of(parse(""))))
                .map(Difference::key)
                .containsExactly(key);
    }

    @Test
    void newKeyUnderTheOldNameDiffersAndIsNeverShown() throws IOException {
        String key = KeyFile.newKey();
        Files.writeString(folder.resolve("link.key"), key);
        Configuration running = Configurations.of(parse("key-file = link.key"));

        Files.writeString(folder.resolve("link.key"), KeyFile.newKey());

        assertThat(running.differencesTo(Configurations.of(parse("key-file = link.key"))))
                .map(Difference::describe)
                .singleElement()
                .asString()
                .endsWith("the file of that name has changed");
        assertThat(running.toString()).doesNotContain(key.substring(key.length() - 16));
    }

    @Test
    void fileThatIsCutShortOrGoneIsRefusedWithItsName() throws IOException {
        CommandSpec started = parse("");

        Path file = write("lan = eth1\n");
        assertThatThrownBy(() -> Configurations.readAgain(started, Object.class, command -> command))
                .hasMessageStartingWith(file + " has no 'wan'");
        Files.delete(file);
        assertThatThrownBy(() -> Configurations.readAgain(started, Object.class, command -> command))
                .hasMessageStartingWith("cannot read " + file);
    }
}
