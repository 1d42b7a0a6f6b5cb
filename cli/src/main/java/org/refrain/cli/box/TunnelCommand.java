package org.refrain.cli.box;

import org.refrain.appliance.DaemonSettings;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "tunnel",
        description = "Save in both directions across the internet: encrypted, over UDP, through NAT.",
        customSynopsis = {
            "refrain tunnel (--lan IF | --tap NAME [--address CIDR])",
            "         (--listen HOST:PORT | --peer HOST:PORT) --key-file FILE [OPTION]..."
        })
public final class TunnelCommand extends RoleCommand {
    @Mixin
    private LanOption lan;

    @Mixin
    private TunnelOptions tunnel;

    TunnelCommand() {
        super(DaemonRole.TUNNEL);
    }

    @Override
    Reading<DaemonSettings> read(DaemonOptions options) {
        return options.readTunnel(lan.name(), tunnel);
    }
}
