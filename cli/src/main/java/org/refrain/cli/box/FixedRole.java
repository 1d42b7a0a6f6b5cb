package org.refrain.cli.box;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.Journal;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Setting;
import picocli.CommandLine.Option;

/** The mixin for a command that is named after its role. */
final class FixedRole {
    /** Lets the config file of a service be tried by hand. The command wins over it, as any flag does. */
    @Option(names = "--role", hidden = true)
    private @Nullable DaemonRole overridden;

    void check(DaemonRole role, DaemonOptions options) {
        if (overridden == null || overridden == role) {
            return;
        }
        if (!options.isFromConfig("--role")) {
            throw Failure.usage(
                    "--role " + Units.label(overridden) + " contradicts the command " + Units.label(role),
                    "leave it out, or use 'refrain run'");
        }
        Journal.onStandardError()
                .warn("the config file's 'role = " + Units.label(overridden) + "' is ignored, as the command is "
                        + Units.label(role) + "; use 'refrain run' to follow the file");
    }

    static <S> Reading<S> imposed(DaemonRole role, Reading<S> read) {
        Setting byCommand = new Setting(Units.label(role), role.toString(), Setting.Source.FLAG);
        return new Reading<>(read.configuration().with("role", byCommand), read.logLevel(), read.settings());
    }
}
