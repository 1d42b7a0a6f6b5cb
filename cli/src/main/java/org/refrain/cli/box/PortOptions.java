package org.refrain.cli.box;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.bypass.FailMode;
import picocli.CommandLine.Option;

/** The mixin that names the two ports, and says what they do without a daemon. */
final class PortOptions {
    @Option(
            names = "--lan",
            required = true,
            paramLabel = "IF",
            description = "The port that faces the hosts; here or in --config.")
    private String lan;

    @Option(
            names = "--wan",
            required = true,
            paramLabel = "IF",
            description = "The port that faces the far box; here or in --config.")
    private String wan;

    @Option(
            names = "--fail-mode",
            paramLabel = "MODE",
            description = "Without a daemon the ports act as a cable (open) or pass nothing (closed). "
                    + "Default: open for the service, otherwise as they were found.")
    private @Nullable FailMode failMode;

    String lan() {
        return lan;
    }

    String wan() {
        return wan;
    }

    Optional<FailMode> failMode() {
        return Optional.ofNullable(failMode);
    }
}
