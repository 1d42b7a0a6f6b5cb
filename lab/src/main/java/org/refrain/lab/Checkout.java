package org.refrain.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The working copy that the tests and benchmarks run from. */
public final class Checkout {
    public static final Path JAVA_HOME = Path.of(System.getProperty("java.home"));

    private Checkout() {}

    public static Path root() {
        Path start = Path.of(System.getProperty("refrain.root", "")).toAbsolutePath();
        for (Path folder = start; folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve("scripts/refrain"))) {
                return folder;
            }
        }
        throw new IllegalStateException(start + " is not inside a checkout of Refrain");
    }

    /** The command that runs the jars as last built, on this JVM's Java. Unlike scripts/refrain, it never builds. */
    public static List<String> refrain(List<String> arguments) {
        return refrain(JAVA_HOME, arguments);
    }

    public static List<String> refrain(Path javaHome, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "JAVA_HOME=" + javaHome,
                "REFRAIN_HOME=" + root().resolve("cli/target"),
                root().resolve("packaging/refrain").toString()));
        command.addAll(arguments);
        return command;
    }
}
