package org.refrain.cli.box;

import org.refrain.appliance.DaemonSettings;
import org.refrain.appliance.bypass.FailMode;
import org.refrain.appliance.hub.HubSettings;
import org.refrain.service.reload.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

@Command(
        name = "run",
        description = "Run a link as the service does: in the role that --config names. A box fails open.",
        footer = {
            "  # /etc/refrain/link.conf.example explains the file.",
            "  sudo refrain run --config /etc/refrain/branch.conf",
            "  # A flag wins over the file.",
            "  sudo refrain run --config /etc/refrain/branch.conf --wan-rate 18mbit"
        })
public final class RunCommand implements BoxCommand, HubReader {
    @Mixin
    private RoleOption role;

    @Mixin
    private DaemonOptions options;

    static boolean hasKey(String key) {
        return CommandSpec.forAnnotatedObject(new RunCommand()).optionsMap().containsKey("--" + key);
    }

    @Override
    public void run() {
        if (role.isHub()) {
            options.runHub(readHub());
        } else {
            options.runDaemon(read());
        }
    }

    @Override
    public Reading<HubSettings> readHub() {
        return role.readHub(options);
    }

    @Override
    public Reading<DaemonSettings> read() {
        return role.read(options, FailMode.OPEN);
    }
}
