package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One version of Refrain, ready to run.
 *
 * @param home the folder of its jars
 */
public record Build(String name, Path launcher, Path home) {
    /** The command that runs it on this JVM's Java. */
    public List<String> command(List<String> arguments) {
        return command(Checkout.JAVA_HOME, arguments);
    }

    List<String> command(Path javaHome, List<String> arguments) {
        List<String> command =
                new ArrayList<>(List.of("env", "JAVA_HOME=" + javaHome, "REFRAIN_HOME=" + home, launcher.toString()));
        command.addAll(arguments);
        return command;
    }

    /** All that it ships: its own modules, and the libraries. */
    public List<Path> jars() {
        try (Stream<Path> libraries = Files.list(home.resolve("lib"))) {
            return Stream.concat(Stream.of(home.resolve("refrain-cli.jar")), libraries.sorted())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static boolean isOwnModule(Path jar) {
        return jar.getFileName().toString().startsWith("refrain-");
    }

    @Override
    public String toString() {
        return name;
    }
}
