package org.refrain.cli.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFileTest {
    @TempDir
    Path folder;

    @Test
    void newKeyIsPrivateAndNeverReplaced() {
        Path file = folder.resolve("link.key");
        KeyFile.create(file);
        byte[] secret = KeyFile.read(file).secret();

        assertThat(KeyFile.isReadableByAll(file)).isFalse();
        assertThatThrownBy(() -> KeyFile.create(file)).hasMessageContaining("exists");
        assertThat(KeyFile.read(file).secret()).isEqualTo(secret);
        assertThat(KeyFile.newKey()).isNotEqualTo(KeyFile.newKey());
    }

    @Test
    void privateKeyIsHiddenFromAllButItsOwner() throws IOException {
        Path file = folder.resolve("link.key");
        KeyFile.create(file);

        assertThat(KeyFile.isHiddenFrom("nobody", file)).isTrue();
        assertThat(KeyFile.isHiddenFrom(Files.getOwner(file).getName(), file)).isFalse();
        assertThat(KeyFile.isHiddenFrom("no-such-user", file)).isFalse();
    }

    @Test
    void keyOfFormatOneSurvivesAWindowsEditor() throws IOException {
        Path file = Files.writeString(folder.resolve("link.key"), "\uFEFFrefrain-key-1:" + "0aFF".repeat(16) + " \r\n");

        assertThat(KeyFile.read(file).secret()).isEqualTo(HexFormat.of().parseHex("0aff".repeat(16)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"%s\"", "'%s'", "`%s`", "“%s”"})
    void keyMayBeQuoted(String form) throws IOException {
        String key = KeyFile.newKey();
        Path file = Files.writeString(folder.resolve("link.key"), form.formatted(key) + "\n");

        assertThat(KeyFile.text(file)).isEqualTo(key);
        assertThat(KeyFile.pasted(form.formatted(key))).isEqualTo(key);
    }

    @ParameterizedTest
    @CsvSource({
        "'', does not begin with",
        "secret, does not begin with",
        "refrain-key-1:0aff, 4 characters after its label",
        "$ cat link.key refrain-key-1:0aff, other text stands before"
    })
    void anythingElseIsRefusedWithTheCauseAndTheCure(String text, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("link.key"), text);

        assertThatThrownBy(() -> KeyFile.read(file)).hasMessageContainingAll(cause, "refrain keygen");
    }
}
