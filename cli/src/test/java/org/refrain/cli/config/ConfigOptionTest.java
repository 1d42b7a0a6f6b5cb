package org.refrain.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.options.EncodingOptions;
import org.refrain.common.settings.Scheme;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

class ConfigOptionTest {
    @TempDir
    Path folder;

    @Command
    static class Host {
        @Mixin
        ConfigOption config = new ConfigOption();

        @Mixin
        EncodingOptions encoding;

        @Option(names = "--lan", required = true)
        String lan;

        @Option(names = "--key-file")
        Path keyFile;
    }

    private Path write(String text, Charset charset) throws IOException {
        return Files.writeString(folder.resolve("link.conf"), text, charset);
    }

    private static Host parse(String... args) {
        Host host = new Host();
        new CommandLine(host).parseArgs(args);
        return host;
    }

    private String errorFor(String text) throws IOException {
        String file = write(text, StandardCharsets.UTF_8).toString();
        try {
            parse("--config", file);
            return "no error";
        } catch (ParameterException e) {
            return ConfigOption.locate(e.getCommandLine().getCommandSpec(), e.getMessage());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lan = eth1\ndictionary = 2G\n",
                "\uFEFFLAN=eth1\r\nDictionary=2 GiB\r\n",
                "# a comment\n\n\tlan\teth1 # inside\n; another\ndictionary: 2048MB",
                "\033[01;31m\033[Klan\033[m\033[K = eth1\n\033[32mdictionary = 2G\033[0m\n",
                "--lan \"eth1\"\n--dictionary='2g' ; large\n",
                "lan\u00a0=\u00a0“eth1”\rdictionary = 2\u00a0GB\r"
            })
    void filesAsPeopleEditThemGiveTheSameSettings(String text) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
            Host host = parse("--config", write(text, charset).toString());

            assertThat(host.lan).isEqualTo("eth1");
            assertThat(host.encoding.dictionaryBytes()).isEqualTo(2L << 30);
        }
    }

    @Test
    void flagsWinOnEitherSideOfTheFile() throws IOException {
        Path file = write("lan = eth1\ndictionary = 2G\nwindow = 16", StandardCharsets.UTF_8);

        Host host = parse("--lan", "eth7", "--window", "24", "--config=" + file, "--dictionary=1M");

        assertThat(host.lan).isEqualTo("eth7");
        assertThat(host.encoding.dictionaryBytes()).isEqualTo(1 << 20);
        assertThat(host.encoding.encoding(Scheme.MATCH).search().window()).isEqualTo(24);
    }

    @Test
    void relativePathStartsAtTheFileAndTheFileNamesTheDaemon() throws IOException {
        Host host = parse(
                "--config",
                write("lan = eth1\nkey_file = link.key", StandardCharsets.UTF_8).toString());

        assertThat(host.keyFile).isEqualTo(folder.resolve("link.key"));
        assertThat(host.config.stemOr("bridge")).isEqualTo("link");
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {
                "dictonary = 2G, did you mean 'dictionary'?",
                "dictionary-size = 2G, did you mean 'dictionary'?",
                "keyfile = a, did you mean 'key-file'?",
                "mtu = 1500, a key is an option's name",
                "dictionary = lots, write it like 200M",
                "dictionary =, has no value",
                "[link], write 'key = value'",
                "LAN = eth2, is already set at"
            })
    void errorGivesFileLineAndCure(String secondLine, String cure) throws IOException {
        assertThat(errorFor("lan = eth1\n" + secondLine))
                .startsWith(folder.resolve("link.conf") + ":2: ")
                .contains(cure);
    }
}
