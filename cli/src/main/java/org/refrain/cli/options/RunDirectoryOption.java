package org.refrain.cli.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.RunDirectory;
import picocli.CommandLine.Option;

/** The mixin for the folder of the control sockets. */
public final class RunDirectoryOption {
    @Option(
            names = "--run-dir",
            paramLabel = "DIR",
            description = "Folder of the control sockets (default for root: /run/refrain).")
    private @Nullable Path path;

    public RunDirectory directory() {
        return path == null ? RunDirectory.usual() : new RunDirectory(path);
    }
}
