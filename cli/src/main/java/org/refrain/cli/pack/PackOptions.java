package org.refrain.cli.pack;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.refrain.endhost.pack.ReferenceFolder;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What {@code pack} and {@code unpack} have in common. */
final class PackOptions {
    @Option(
            names = "--refs",
            required = true,
            paramLabel = "DIR",
            description = "The folder that both sides hold, subfolders included. It is only read.")
    private Path refs;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The file to write.")
    Path output;

    @Option(
            names = {"-f", "--force"},
            description = "Replace the output if it exists.")
    boolean force;

    @Option(
            names = "--cache-dir",
            paramLabel = "DIR",
            description = "Where the folder's index is kept (default: $XDG_CACHE_HOME/refrain or ~/.cache/refrain).")
    private @Nullable Path cacheDir;

    ReferenceFolder folder(CommandSpec command) {
        return new ReferenceFolder(
                refs,
                cacheDir == null ? defaultCacheDir() : cacheDir,
                warning -> command.commandLine().getErr().println("refrain: " + warning));
    }

    private static Path defaultCacheDir() {
        Map<String, String> environment = System.getenv();
        String cacheHome = environment.getOrDefault("XDG_CACHE_HOME", "");
        return cacheHome.isEmpty()
                ? Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")), ".cache", "refrain")
                : Path.of(cacheHome, "refrain");
    }
}
