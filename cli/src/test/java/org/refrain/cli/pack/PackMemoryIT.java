package org.refrain.cli.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.cli.Invocation;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.lab.Checkout;

/** The real program with a small heap, which stands in for files that are larger than memory. */
class PackMemoryIT {
    private static final byte[] PIECE = TestText.random(1, 100_000);

    @TempDir
    Path folder;

    private Path output;

    @BeforeEach
    void makeFolders() throws IOException {
        Files.write(Files.createDirectory(folder.resolve("refs")).resolve("piece"), PIECE);
        output = Files.createDirectory(folder.resolve("output"));
    }

    @Test
    void fileLongerThanTheWindowComesBackWhole() throws Exception {
        Path large = repeatPiece(100);
        Path packed = output.resolve("packed");

        assertThat(run("48m", "pack", large, packed).result()).contains("with 1 reference");
        int windowLog = Files.readAllBytes(packed)[4];
        assertThat(1L << windowLog).isLessThan(Files.size(large) / 4);

        run("16m", "unpack", packed, output.resolve("restored")).result();
        assertThat(Files.mismatch(output.resolve("restored"), large)).isEqualTo(-1);
    }

    @Test
    void tooSmallAHeapIsNamedAndLeavesNothing() throws Exception {
        Invocation run = run("16m", "pack", repeatPiece(200), output.resolve("packed"));

        assertThat(run.status()).isOne();
        assertThat(run.err()).hasLineCount(1).contains("too small", "REFRAIN_JAVA_OPTS");
        assertThat(output).isEmptyDirectory();
    }

    private Path repeatPiece(int times) throws IOException {
        return Files.write(
                folder.resolve("large"),
                TestFrames.join(Collections.nCopies(times, PIECE).toArray(byte[][]::new)));
    }

    private Invocation run(String heap, String verb, Path from, Path to) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("env", "REFRAIN_JAVA_OPTS=-Xms8m -Xmx" + heap));
        command.addAll(Checkout.refrain(List.of(
                verb, from.toString(), "--refs=" + folder.resolve("refs"), "--cache-dir=" + folder, "-o" + to)));
        return Invocation.of(folder, command);
    }
}
