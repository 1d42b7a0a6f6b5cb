package org.refrain.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.settings.Compression;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.Search;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class EncodingOptionsTest {
    @Command
    static class Host {
        @Mixin
        EncodingOptions options;
    }

    private static EncodingOptions parse(String... args) {
        Host host = new Host();
        new CommandLine(host).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(args);
        return host.options;
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void withoutOptionsEachSchemeKeepsItsOwnDefaults(Scheme scheme) {
        assertThat(parse().encoding(scheme)).isEqualTo(Encoding.defaultFor(scheme));
    }

    @Test
    void optionsOverrideOnlyWhatTheyName() {
        EncodingOptions options = parse("--sampler", "modp", "--dictionary", "2 GiB", "--compress", "lzw");

        Search search = new Search(Sampling.MODP, Search.DEFAULT.window(), Search.DEFAULT.period());
        assertThat(options.dictionaryBytes()).isEqualTo(2L << 30);
        assertThat(options.encoding(Scheme.CHUNK))
                .isEqualTo(Encoding.defaultFor(Scheme.CHUNK).with(search).with(Compression.LZW));
    }

    @Test
    void badSizeNamesTheOptionAndTheCure() {
        assertThatThrownBy(() -> parse("--dictionary", "big")).hasMessageContainingAll("--dictionary", "200M");
    }
}
