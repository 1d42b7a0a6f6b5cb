package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.cli.release.Releases.CURRENT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.lab.Build;
import org.refrain.lab.Lab;

/** What a release packed must open for ever. The two versions share the folder's index, as after an upgrade. */
class PackedFilesIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Path folder = lab.directory();
    private final Path references = folder.resolve("references");

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void filePackedAgainstReferencesOpens(Build release) throws IOException {
        byte[] text = TestText.of(1, 50_000);
        byte[] noise = TestText.random(2, 50_000);
        Files.write(Files.createDirectory(references).resolve("text"), text);
        Files.write(references.resolve("noise"), noise);

        assertThat(packAndOpen(release, TestFrames.join(noise, TestText.of(3, 1000), text)))
                .isLessThan(5000);
    }

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void filePackedAloneOpens(Build release) throws IOException {
        Files.createDirectory(references);

        assertThat(packAndOpen(release, TestText.of(1, 50_000))).isLessThan(50_000);
    }

    /** Returns the packed size. */
    private long packAndOpen(Build release, byte[] content) throws IOException {
        Files.write(folder.resolve("original"), content);
        run(release, "pack", "original", "packed");
        run(CURRENT, "unpack", "packed", "restored");
        assertThat(folder.resolve("restored")).hasBinaryContent(content);
        return Files.size(folder.resolve("packed"));
    }

    private void run(Build build, String verb, String from, String to) {
        Releases.run(
                lab,
                build,
                verb,
                folder.resolve(from),
                "--refs=" + references,
                "--cache-dir=" + folder.resolve("index"),
                "--output=" + folder.resolve(to));
    }
}
