package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.lab.Checkout;
import org.refrain.lab.Lab;
import org.refrain.lab.Program;

/** The third-party notices that scripts/package ships. A dependency that lacks one fails here, before packaging. */
class NoticesIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Path packaging = Checkout.root().resolve("packaging");

    @Test
    void everyShippedLibraryHasItsNotice() {
        Program notices = notices(
                packaging.resolve("notices/index.txt"), Releases.CURRENT.home().resolve("lib"));

        assertThat(notices.awaitSuccess())
                .contains("TERMS AND CONDITIONS FOR USE", "Apache Commons Collections\nCopyright")
                .contains("libffi - Copyright", "For Zstandard software");
    }

    @Test
    void everyDisagreementOfIndexAndJarsIsNamed() throws IOException {
        jar("unlisted", "A.class");
        jar("bare", "License.class");
        jar("mixed", "META-INF/LICENSE", "linux/libfast.so", "mixed/shaded/other/A.class");
        jar("refrain-own", "A.class");
        Path index = Files.writeString(
                lab.directory().resolve("index"), "bare | Bare | MIT |\nmixed | Mixed | MIT |\ngone | Gone | MIT |\n");

        Program notices = notices(index, lab.directory());

        assertThat(notices.awaitExit()).isOne();
        assertThat(notices.output())
                .hasLineCount(5)
                .contains("unlisted is shipped without", "bare carries no licence", "gone is listed twice or is not")
                .contains("mixed:native is shipped without", "mixed:shaded is shipped without");
    }

    private void jar(String name, String... entries) throws IOException {
        try (ZipOutputStream zip =
                new ZipOutputStream(Files.newOutputStream(lab.directory().resolve(name + ".jar")))) {
            for (String entry : entries) {
                zip.putNextEntry(new ZipEntry(entry));
            }
        }
    }

    private Program notices(Path index, Path jars) {
        return lab.start(List.of(
                Checkout.JAVA_HOME.resolve("bin/java").toString(),
                packaging.resolve("Notices.java").toString(),
                index.toString(),
                jars.toString()));
    }
}
