package org.refrain.cli.control;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.cli.options.RunDirectoryOption;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin for commands that talk to a running daemon. */
final class DaemonChoice {
    @Option(names = "--name", paramLabel = "NAME", description = "Which daemon, when several are running.")
    private @Nullable String name;

    @Mixin
    private RunDirectoryOption runDirectory = new RunDirectoryOption();

    ControlClient client() {
        RunDirectory directory = runDirectory.directory();
        return name == null ? ControlClient.ofOnlyDaemon(directory) : new ControlClient(directory, name);
    }
}
