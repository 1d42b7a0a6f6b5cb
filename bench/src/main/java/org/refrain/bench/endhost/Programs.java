package org.refrain.bench.endhost;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Runs the programs that a benchmark compares. */
final class Programs {
    private Programs() {}

    /** The bytes that the command writes to standard output. */
    static long outputBytes(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        long bytes = process.getInputStream().transferTo(OutputStream.nullOutputStream());
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed");
        }
        return bytes;
    }

    static double seconds(String... command) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        outputBytes(command);
        return (System.nanoTime() - startNs) / 1e9;
    }

    static String refrain() {
        return Path.of(System.getProperty("refrain.root", "."), "scripts", "refrain")
                .toString();
    }
}
