package org.refrain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageErrorsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "brigde | no command 'brigde'; did you mean 'bridge'?",
                "frobnicate | no command 'frobnicate' (see",
                "proxy | use one of server, client, credentials",
                "stats branch | 'branch' belongs to no option",
                "bridge --lan a --wan b --dictonary=2G | no option --dictonary; did you mean '--dictionary'?",
                "bridge --lan a --wan b --scheme mach | --scheme cannot be 'mach'; use one of packet, chunk, match, sync",
                "bridge --lan a --wan b --window wide | --window cannot be 'wide'; give a whole number",
                "bridge --lan a --wan b --role compressor | --role compressor contradicts",
                "bypass of --lan a --wan b | ACTION cannot be 'of'; use one of on, off",
                "analyze none.pcap --sizes 64 | --sizes 64 B is out of range"
            })
    void mistakeIsNamedInOneLine(String words, String complaint) {
        Invocation run = Invocation.refrain((Object[]) words.split(" "));

        assertThat(run.err()).hasLineCount(1).contains(complaint);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void configFileThatLacksAPortIsNamed(@TempDir Path folder) throws IOException {
        Path config = Files.writeString(folder.resolve("link.conf"), "lan = a\n");

        assertThat(Invocation.refrain("run", "--config", config).err()).contains(config + " has no 'wan'");
    }
}
