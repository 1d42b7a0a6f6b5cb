package org.refrain.cli.box;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.service.Journal;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;
import org.refrain.service.reload.Reading;
import org.refrain.service.reload.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that run one role in the foreground. */
public abstract class RoleCommand implements BoxCommand {
    final DaemonRole role;

    @Mixin
    private DaemonOptions options;

    /** Lets the config file of a service be tried by hand. The command wins over it, as any flag does. */
    @Option(names = "--role", hidden = true)
    private @Nullable DaemonRole overridden;

    RoleCommand(DaemonRole role) {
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
        Reading<DaemonSettings> read = read(options);
        Setting byCommand = new Setting(Units.label(role), role.toString(), Setting.Source.FLAG);
        return new Reading<>(read.configuration().with("role", byCommand), read.logLevel(), read.settings());
    }

    abstract Reading<DaemonSettings> read(DaemonOptions options);

    /** A role with two ports. */
    abstract static class Box extends RoleCommand {
        @Mixin
        private PortOptions ports;

        Box(DaemonRole role) {
            super(role);
        }

        @Override
        Reading<DaemonSettings> read(DaemonOptions options) {
            return options.read(role.halves, ports, null);
        }
    }

    @Command(name = "bridge", description = "Save in both directions. The far end is a bridge too.")
    public static final class Both extends Box {
        Both() {
            super(DaemonRole.BRIDGE);
        }
    }

    @Command(name = "compressor", description = "Encode from LAN to WAN, and pass the other way unchanged.")
    public static final class Compress extends Box {
        Compress() {
            super(DaemonRole.COMPRESSOR);
        }
    }

    @Command(name = "decompressor", description = "Decode from WAN to LAN, and pass the other way unchanged.")
    public static final class Decompress extends Box {
        Decompress() {
            super(DaemonRole.DECOMPRESSOR);
        }
    }
}
