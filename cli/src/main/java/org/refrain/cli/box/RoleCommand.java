package org.refrain.cli.box;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.service.Journal;
import org.refrain.common.Failure;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The three commands that run a box in the foreground. */
public abstract class RoleCommand implements BoxCommand {
    private final Role role;

    @Mixin
    private DaemonOptions options;

    /** Lets the config file of a service be tried by hand. The command wins over it, as any flag does. */
    @Option(names = "--role", hidden = true)
    private @Nullable Role overridden;

    RoleCommand(Role role) {
        this.role = role;
    }

    @Override
    public void run() {
        if (overridden != null && overridden != role && !options.isFromConfig("--role")) {
            throw Failure.usage(
                    "--role " + Units.label(overridden) + " contradicts the command " + Units.label(role),
                    "leave it out, or use 'refrain run'");
        }
        if (overridden != null && overridden != role) {
            Journal.onStandardError()
                    .warn("the config file's 'role = " + Units.label(overridden) + "' is ignored, as the command is "
                            + Units.label(role) + "; use 'refrain run' to follow the file");
        }
        options.runDaemon(read());
    }

    @Override
    public Reading<DaemonSettings> read() {
        Reading<DaemonSettings> read = options.read(role, null);
        Setting byCommand = new Setting(Units.label(role), role.toString(), Setting.Source.FLAG);
        return new Reading<>(read.configuration().with("role", byCommand), read.logLevel(), read.settings());
    }

    @Command(name = "bridge", description = "Save in both directions. The far end is a bridge too.")
    public static final class Both extends RoleCommand {
        Both() {
            super(Role.BRIDGE);
        }
    }

    @Command(name = "compressor", description = "Encode from LAN to WAN, and pass the other way unchanged.")
    public static final class Compress extends RoleCommand {
        Compress() {
            super(Role.COMPRESSOR);
        }
    }

    @Command(name = "decompressor", description = "Decode from WAN to LAN, and pass the other way unchanged.")
    public static final class Decompress extends RoleCommand {
        Decompress() {
            super(Role.DECOMPRESSOR);
        }
    }
}
