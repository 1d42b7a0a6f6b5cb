package org.refrain.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The config files that the units read. */
public final class ServiceConfigs {
    public static final Path FOLDER = Path.of("/etc/refrain");

    private ServiceConfigs() {}

    /** None if the folder cannot be listed. A file with credentials beside it is a proxy's. */
    public static List<Path> ofLinks() {
        return Stream.of(Objects.requireNonNullElse(FOLDER.toFile().list(), new String[0]))
                .filter(name -> name.endsWith(".conf") && !name.startsWith("."))
                .filter(name -> !Files.exists(FOLDER.resolve(name.replaceFirst("conf$", "pem"))))
                .sorted()
                .map(FOLDER::resolve)
                .toList();
    }
}
