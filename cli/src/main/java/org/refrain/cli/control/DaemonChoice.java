package org.refrain.cli.control;

import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ControlClient;
import org.refrain.appliance.service.RunDirectory;
import org.refrain.cli.options.RunDirectoryOption;
import org.refrain.common.Failure;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The mixin for commands that talk to a running daemon. */
final class DaemonChoice {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Which daemon, when several are running.")
    private @Nullable String word;

    @Option(names = "--name", paramLabel = "NAME", description = "The same as NAME.")
    private @Nullable String flag;

    @Mixin
    private RunDirectoryOption runDirectory = new RunDirectoryOption();

    ControlClient client() {
        if (word != null && flag != null && !word.equals(flag)) {
            throw Failure.usage("'" + word + "' and --name " + flag + " are two daemons", "name one");
        }
        String name = word == null ? flag : word;
        RunDirectory directory = runDirectory.directory();
        return name == null ? ControlClient.ofOnlyDaemon(directory) : new ControlClient(directory, name);
    }
}
