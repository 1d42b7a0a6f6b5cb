package org.refrain.cli.box;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.appliance.udp.HostPort;
import org.refrain.cli.values.TunnelValues;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "hub",
        description = "Be the far end of many sites' tunnels, on one UDP port. 'refrain invite' adds a site.",
        customSynopsis = "refrain hub --listen HOST:PORT --keys DIR [--bridge IF] [OPTION]...",
        footer = {
            "  # Put every site on the bridge br0.",
            "  sudo refrain hub --listen 4655 --keys fleet.keys --bridge br0",
            "  # Route instead, and keep the dictionaries on disk.",
            "  sudo refrain hub --listen 4655 --keys fleet.keys --state-dir state"
        })
public final class HubCommand implements Runnable, HubReader {
    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            converter = TunnelValues.Listen.class,
            description = "Wait for the spokes at this UDP address. A bare port is on every address.")
    private @Nullable HostPort listen;

    @Mixin
    private HubOptions hub;

    @Mixin
    private DaemonOptions options;

    @Mixin
    private FixedRole fixedRole;

    @Override
    public void run() {
        fixedRole.check(DaemonRole.HUB, options);
        options.runHub(readHub());
    }

    @Override
    public Reading<HubSettings> readHub() {
        return FixedRole.imposed(DaemonRole.HUB, options.readHub(listen, hub));
    }
}
