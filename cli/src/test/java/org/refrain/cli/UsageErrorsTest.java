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
                "stats branch office | 'office' belongs to no option",
                "stats branch --name office | are two daemons",
                "revoke ship | remove its file from the hub's --keys folder",
                "bridge --lan a --wan b --dictonary=2G | no option --dictonary; did you mean '--dictionary'?",
                "bridge --lan a --wan b --scheme mach | --scheme cannot be 'mach'; use one of packet, chunk, match, sync",
                "bridge --lan a --wan b --window wide | --window cannot be 'wide'; give a whole number",
                "bridge --lan a --wan b --role compressor | --role compressor contradicts",
                "bridge --lan a | --wan is missing",
                "tunnel --listen 4655 | a tunnel needs --lan or --tap",
                "tunnel --lan a --tap b --listen 4655 | --tap and --lan are both given",
                "tunnel --tap a | a tunnel needs --listen or --peer",
                "tunnel --tap a --listen 1 --peer h:1 | --peer and --listen are both given",
                "tunnel --tap a --listen 4655 | a tunnel needs --key-file",
                "tunnel --tap a%d --listen 4655 | cannot be an interface's name",
                "tunnel --tap a --peer 4655 | '4655' is not HOST:PORT",
                "tunnel --tap a --peer 2001:db8::1:4655 | [2001:db8::1]:4655",
                "tunnel --tap a --listen 65536 | is not HOST:PORT",
                "tunnel --tap a --address 10.0.0.1 | not an address with its prefix length",
                "tunnel --tap a --address 10.0.0.256/24 | not an address with its prefix length",
                "tunnel --tap a --address 10.0.0.1/24,fd:::1/64 | 'fd:::1/64' is not an address",
                "tunnel --tap a --address 10.0.0.1/33 | not an address with its prefix length",
                "tunnel --tap a --keepalive 0 | use 1 to 3600 seconds",
                "run --lan a --peer h:1 | --peer is for a tunnel",
                "run --role tunnel --lan a --wan b | --wan is not for a tunnel",
                "run --role tunnel --lan a --fail-mode open | always fails closed",
                "bypass on --role tunnel | a tunnel has no bypass",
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
