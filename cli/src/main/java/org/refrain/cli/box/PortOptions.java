package org.refrain.cli.box;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.common.Failure;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin that names the two ports, and says what they do without a daemon. */
final class PortOptions {
    @Mixin
    private LanOption lan;

    @Option(names = "--wan", paramLabel = "IF", description = "The port that faces the far box; here or in --config.")
    private @Nullable String wan;

    @Option(
            names = "--fail-mode",
            paramLabel = "MODE",
            description = "Without a daemon the ports act as a cable (open) or pass nothing (closed). "
                    + "Default: open for the service, otherwise as they were found.")
    private @Nullable FailMode failMode;

    String lan() {
        return lan.name().orElseThrow(() -> lacking("--lan"));
    }

    Optional<String> lanIfGiven() {
        return lan.name();
    }

    String wan() {
        return Optional.ofNullable(wan).orElseThrow(() -> lacking("--wan"));
    }

    /** The parser cannot require the ports, since the same commands serve a tunnel. */
    private static Failure lacking(String flag) {
        return Failure.usage(flag + " is missing", "name both ports, like --lan eth1 --wan eth2");
    }

    Optional<FailMode> failMode() {
        return Optional.ofNullable(failMode);
    }
}
