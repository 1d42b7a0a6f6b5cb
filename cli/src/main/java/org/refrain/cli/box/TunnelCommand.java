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
        },
        footer = {
            "  # Join two LANs. One end listens, and the other calls it.",
            "  sudo refrain tunnel --lan eth1 --listen 4655 --key-file hq.key",
            "  sudo refrain tunnel --lan eth1 --peer hq.example.com:4655 --key-file hq.key",
            "  # End the tunnel in this machine.",
            "  sudo refrain tunnel --tap rf0 --address 10.77.0.2/24 \\",
            "      --peer hq.example.com:4655 --key-file hq.key"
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
