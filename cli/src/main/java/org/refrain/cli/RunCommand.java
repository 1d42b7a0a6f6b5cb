package org.refrain.cli;

import org.refrain.appliance.bypass.FailMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Run a link as the service does: in the role that --config names, failing open.")
final class RunCommand implements Runnable {
    @Mixin
    private RoleOption role;

    @Mixin
    private DaemonOptions options;

    @Override
    public void run() {
        options.runDaemon(role.role(), FailMode.OPEN);
    }
}
