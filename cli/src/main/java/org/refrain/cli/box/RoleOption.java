package org.refrain.cli.box;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.common.Failure;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The mixin for commands that take the role as a setting, and so the options of every role. */
final class RoleOption {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            description = "bridge (default), compressor, decompressor, tunnel or hub.")
    private DaemonRole role = DaemonRole.BRIDGE;

    @Mixin
    private PortOptions ports;

    @Mixin
    private TunnelOptions tunnel;

    @Mixin
    private HubOptions hub;

    boolean isHub() {
        return role == DaemonRole.HUB;
    }

    Reading<HubSettings> readHub(DaemonOptions options) {
        if (!isHub()) {
            throw newRole();
        }
        refuse(
                List.of("--lan", "--wan", "--peer", "--tap", "--address", "--keepalive", "--fail-mode"),
                " is not for a hub",
                "leave it out");
        return options.readHub(tunnel.listen(), hub);
    }

    Reading<DaemonSettings> read(DaemonOptions options, @Nullable FailMode defaultFailMode) {
        if (isHub()) {
            throw newRole();
        }
        refuse(HubOptions.FLAGS, " is for a hub", "set 'role = hub', or leave it out");
        if (role != DaemonRole.TUNNEL) {
            refuse(TunnelOptions.FLAGS, " is for a tunnel", "set 'role = tunnel', or leave it out");
            return options.read(role.halves, ports, defaultFailMode);
        }
        refuse(List.of("--wan"), " is not for a tunnel", "leave it out: the routing table picks the way to the peer");
        if (ports.failMode().orElse(FailMode.CLOSED) != FailMode.CLOSED) {
            throw Failure.usage("--fail-mode open is not for a tunnel, which always fails closed", "leave it out");
        }
        return options.readTunnel(ports.lanIfGiven(), tunnel);
    }

    private static Failure newRole() {
        return Failure.usage("--role has changed", "restart the daemon");
    }

    private void refuse(List<String> flags, String why, String cure) {
        for (String flag : flags) {
            if (!command.findOption(flag).originalStringValues().isEmpty()) {
                throw Failure.usage(flag + why, cure);
            }
        }
    }
}
