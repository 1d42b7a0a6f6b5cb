package org.refrain.cli.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.cli.Refrain;

class PackCommandTest {
    @TempDir
    Path dir;

    private final StringWriter output = new StringWriter();

    @Test
    void packedFileIsRestoredAndThenNotOverwritten() throws IOException {
        String text = IntStream.range(1000, 3000)
                .mapToObj(n -> "word" + n * 7919 % 9973)
                .collect(Collectors.joining(" "));
        Files.writeString(Files.createDirectory(dir.resolve("refs")).resolve("old"), text);
        Files.writeString(dir.resolve("new"), text + " and more");

        assertThat(run("pack", "new", "packed")).isZero();
        assertThat(run("unpack", "packed", "restored")).isZero();
        assertThat(run("unpack", "packed", "restored")).isEqualTo(1);

        assertThat(dir.resolve("restored")).hasSameBinaryContentAs(dir.resolve("new"));
        assertThat(output.toString()).hasLineCount(2).contains("with 1 reference", "--force");
    }

    @Test
    void inputIsNeverItsOwnOutput() throws IOException {
        Files.createDirectory(dir.resolve("refs"));
        Files.writeString(dir.resolve("only"), "copy");

        assertThat(run("pack", "only", "only")).isEqualTo(2);
        assertThat(output.toString()).contains("both the input and the output");
    }

    private int run(String verb, String from, String to) {
        return Refrain.commandLine()
                .setOut(new PrintWriter(output, true))
                .setErr(new PrintWriter(output, true))
                .execute(
                        verb,
                        dir.resolve(from).toString(),
                        "--refs=" + dir.resolve("refs"),
                        "--cache-dir=" + dir,
                        "--output=" + dir.resolve(to));
    }
}
