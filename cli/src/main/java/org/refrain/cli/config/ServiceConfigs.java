package org.refrain.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.refrain.common.Failure;

/** The config files that the units read. */
public final class ServiceConfigs {
    public static final Path FOLDER = Path.of("/etc/refrain");

    private static final Set<String> PORT_KEYS = Set.of("lan", "wan", "tap");

    private ServiceConfigs() {}

    /** None if the folder cannot be listed. A file with credentials beside it is a proxy's. */
    public static List<Path> ofLinks(Path folder) {
        return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.endsWith(".conf") && !name.startsWith("."))
                .filter(name -> !Files.exists(folder.resolve(name.replaceFirst("conf$", "pem"))))
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    /** The files that name each port or TAP device, whether or not their daemons run. */
    public static Map<String, List<Path>> linksByPort(Path folder) {
        Map<String, List<Path>> links = new TreeMap<>();
        for (Path link : ofLinks(folder)) {
            portsOf(link)
                    .forEach(port -> links.computeIfAbsent(port, first -> new ArrayList<>())
                            .add(link));
        }
        return links;
    }

    private static Stream<String> portsOf(Path link) {
        try {
            return ConfigFile.read(link).stream()
                    .filter(line ->
                            PORT_KEYS.contains(line.key()) && !line.value().isEmpty())
                    .map(ConfigFile.Line::value)
                    .distinct();
        } catch (Failure unreadable) {
            // No daemon starts from such a file, and the doctor says why.
            return Stream.empty();
        }
    }
}
