package org.refrain.cli.box;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for the one port that a box and a tunnel have in common. */
final class LanOption {
    @Option(names = "--lan", paramLabel = "IF", description = "The port that faces the hosts; here or in --config.")
    private @Nullable String name;

    Optional<String> name() {
        return Optional.ofNullable(name);
    }
}
