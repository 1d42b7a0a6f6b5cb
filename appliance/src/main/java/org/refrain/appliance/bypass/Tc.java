package org.refrain.appliance.bypass;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs iproute2's traffic control program. */
final class Tc {
    private static final Optional<Path> PROGRAM = Stream.of(
                    ("/usr/sbin:/sbin:" + Objects.requireNonNullElse(System.getenv("PATH"), "")).split(":", -1))
            .map(folder -> Path.of(folder, "tc"))
            .filter(path -> path.isAbsolute() && Files.isExecutable(path))
            .findFirst();

    private Tc() {}

    static boolean isInstalled() {
        return PROGRAM.isPresent();
    }

    /** Runs the words, none of which may hold a space, and returns the output. */
    static String run(String words) throws IOException {
        List<String> command = new ArrayList<>(List.of(words.split(" ", -1)));
        command.add(
                0,
                PROGRAM.orElseThrow(() -> new IOException("tc is not installed"))
                        .toString());
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        process.getOutputStream().close();
        try (InputStream output = process.getInputStream()) {
            String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException("tc says: " + text.lines().findFirst().orElse("nothing"));
            }
            return text;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }
}
