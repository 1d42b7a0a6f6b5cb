package org.refrain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.lab.Checkout;

class UnitFilesTest {
    /** An older systemd skips a setting that it does not know, but refuses a unit with an unknown specifier. */
    @ParameterizedTest
    @ValueSource(strings = {"refrain@", "refrain-proxy-client@", "refrain-proxy-server@"})
    void unitUsesOnlyTheSpecifiersOfTheOldestSystemdThatThePackageAdmits(String name) throws IOException {
        String unit = Files.readString(Checkout.root().resolve("systemd/" + name + ".service"));

        assertThat(Checkout.root().resolve("packaging/debian/control"))
                .content()
                .contains("Breaks: systemd (<< 247)");
        assertThat(Pattern.compile("%.").matcher(unit).results().map(MatchResult::group))
                .isNotEmpty()
                .allMatch(specifier -> specifier.matches("%[abBCEfgGhHiIjJlLmnNopPsStTuUvVwW%]"));
    }
}
