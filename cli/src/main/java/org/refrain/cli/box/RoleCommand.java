package org.refrain.cli.box;

import org.refrain.appliance.DaemonSettings;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The commands that run one role in the foreground. */
public abstract class RoleCommand implements BoxCommand {
    final DaemonRole role;

    @Mixin
    private DaemonOptions options;

    @Mixin
    private FixedRole fixedRole;

    RoleCommand(DaemonRole role) {
        this.role = role;
    }

    @Override
    public void run() {
        fixedRole.check(role, options);
        options.runDaemon(read());
    }

    @Override
    public Reading<DaemonSettings> read() {
        return FixedRole.imposed(role, read(options));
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

    @Command(
            name = "bridge",
            description = "Save in both directions. The far end is a bridge too.",
            footer = {
                "  # Try it, with the same command at both ends.",
                "  sudo refrain bridge --lan eth1 --wan eth2",
                "  # With a key, and a status page on 127.0.0.1:9885.",
                "  sudo refrain bridge --lan eth1 --wan eth2 --key-file link.key --metrics 9885"
            })
    public static final class Both extends Box {
        Both() {
            super(DaemonRole.BRIDGE);
        }
    }

    @Command(
            name = "compressor",
            description = "Encode from LAN to WAN, and pass the other way unchanged.",
            footer = {"  # At the end that sends the data.", "  sudo refrain compressor --lan eth1 --wan eth2"})
    public static final class Compress extends Box {
        Compress() {
            super(DaemonRole.COMPRESSOR);
        }
    }

    @Command(
            name = "decompressor",
            description = "Decode from WAN to LAN, and pass the other way unchanged.",
            footer = {"  # At the end that receives the data.", "  sudo refrain decompressor --lan eth1 --wan eth2"})
    public static final class Decompress extends Box {
        Decompress() {
            super(DaemonRole.DECOMPRESSOR);
        }
    }
}
