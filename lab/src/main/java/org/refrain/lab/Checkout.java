package org.refrain.lab;

import java.nio.file.Files;
import java.nio.file.Path;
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
        return build().command(javaHome, arguments);
    }

    /** The jars as last built. */
    public static Build build() {
        return new Build("this checkout", root().resolve("packaging/refrain"), root().resolve("cli/target"));
    }

    /** The releases that this code must stay compatible with, where scripts/build-releases leaves them. */
    public static List<Build> releases() {
        String cache = System.getenv().getOrDefault("REFRAIN_CACHE", "");
        Path folder = root().resolve(cache.isEmpty() ? ".cache" : cache).resolve("releases");
        return Program.read(root().resolve("config/releases.txt"))
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(commit -> new Build(commit, folder.resolve(commit).resolve("refrain"), folder.resolve(commit)))
                .toList();
    }
}
