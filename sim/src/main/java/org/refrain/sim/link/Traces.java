package org.refrain.sim.link;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** Finds and reads recordings of links. They are other people's data, and no part of the project. */
public final class Traces {
    private static final String VARIABLE = "REFRAIN_TRACES";

    private Traces() {}

    /** The folder that REFRAIN_TRACES names. */
    public static Optional<Path> folder() {
        return Optional.ofNullable(System.getenv(VARIABLE)).map(Path::of);
    }

    /** The file at that path, or else the one of that name in the {@link #folder}. */
    public static Path find(String name) {
        return Optional.of(Path.of(name))
                .filter(Files::isRegularFile)
                .or(() -> folder().map(folder -> folder.resolve(name)).filter(Files::isRegularFile))
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no trace " + name + "; give its path, or set " + VARIABLE + " to its folder"));
    }

    static long[] numbers(Path file) {
        try (InputStream stored = Files.newInputStream(file);
                InputStream text = file.toString().endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
            return new String(text.readAllBytes(), StandardCharsets.US_ASCII)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .mapToLong(line -> Long.parseLong(line.strip()))
                    .toArray();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(file + " is not a trace: each line must be one whole number", e);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the trace " + file, e);
        }
    }
}
