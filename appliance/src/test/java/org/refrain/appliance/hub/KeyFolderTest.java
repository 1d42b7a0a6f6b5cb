package org.refrain.appliance.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.common.settings.SharedKey;

class KeyFolderTest {
    @TempDir
    private Path keys;

    private KeyFolder folder;
    private int reads;

    @BeforeEach
    void open() {
        folder = new KeyFolder(keys, this::read);
    }

    private SharedKey read(Path file) {
        reads++;
        try {
            return new SharedKey(Arrays.copyOf(Files.readAllBytes(file), SharedKey.BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(String file, String secret, long modified) throws IOException {
        Files.setLastModifiedTime(Files.writeString(keys.resolve(file), secret), FileTime.fromMillis(modified));
    }

    @Test
    void whatEditorsLeaveBehindIsIgnoredAndWhatCannotBeAKeyIsNamed() throws IOException {
        for (String file : "anna.key anna.key~ .anna.key.swp ._anna.key README".split(" ", -1)) {
            write(file, file, 0);
        }
        write("two\nlines.key", "other", 0);
        Files.createDirectory(keys.resolve("old.key"));

        KeyFolder.Listing listing = folder.read();

        assertThat(listing.invitations()).containsOnlyKeys("anna");
        assertThat(listing.problems())
                .satisfiesExactly(
                        problem -> assertThat(problem).startsWith("old.key admits no spoke: it is not a plain file"),
                        problem -> assertThat(problem).contains("'two?lines' cannot name a spoke"));
    }

    @Test
    void aCopyNeverDisplacesTheSpokeThatHasTheKey() throws IOException {
        write("zora.key", "same", 2000);
        write("bora.key", "same", 3000);
        assertThat(folder.read().invitations()).containsOnlyKeys("zora");

        write("anna.key", "same", 1000);
        write("zora.key", "same", 4000);

        assertThat(folder.read().invitations()).containsOnlyKeys("zora");
    }

    @Test
    void aNewKeyUnderAnOldNameIsReadOnceAndGetsOtherDictionaries() throws IOException {
        write("anna.key", "one", 1000);
        Invitation before = folder.read().invitations().get("anna");

        write("anna.key", "two", 2000);
        folder.read();

        assertThat(folder.read().invitations().get("anna").stateFolder()).isNotEqualTo(before.stateFolder());
        assertThat(reads).isEqualTo(2);
    }

    @Test
    void storedDictionariesAreLookedForWhereTheyWereLeft() {
        assertThat(Invitation.of("anna", new SharedKey(new byte[SharedKey.BYTES]))
                        .stateFolder())
                .isEqualTo("anna-90a071466c3a46b0");
    }

    @Test
    void theNewestKeyPastTheLimitIsRefused() throws IOException {
        for (int i = 0; i <= Invitation.MAX_SPOKES; i++) {
            write("s" + i + ".key", "key " + i, 1000L * i);
        }

        assertThat(folder.read().problems())
                .containsExactly("s1000.key admits no spoke: a hub takes 1000 keys; move it to another hub");
    }

    @Test
    void aFolderThatIsGoneAdmitsNobodyAndOneThatCannotBeListedSaysNothingOfItsKeys() throws IOException {
        Files.delete(keys);
        assertThat(folder.read().invitations()).isEmpty();

        Files.createFile(keys);
        assertThatThrownBy(folder::read).hasMessageStartingWith("cannot list --keys");
    }
}
