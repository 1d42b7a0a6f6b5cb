package org.refrain.cli.pack;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.refrain.common.settings.Units;
import org.refrain.endhost.pack.Packer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "pack",
        description = "Compress a file against a folder that the receiver also holds.",
        footer = "  refrain pack report.html --refs archive -o report.rfp")
public final class PackCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "The file to pack.")
    private Path file;

    @Mixin
    private PackOptions options;

    @Option(
            names = {"-v", "--verbose"},
            description = "List the references, the most useful first.")
    private boolean verbose;

    @Override
    public void run() {
        Packer.Result result = new Packer(options.folder(command)).pack(file, options.output, options.force);
        PrintWriter out = command.commandLine().getOut();
        int references = result.references().size();
        out.printf(
                "%s: %s packed to %s with %d reference%s%n",
                options.output,
                Units.formatBytes(result.originalBytes()),
                Units.formatBytes(result.packedBytes()),
                references,
                references == 1 ? "" : "s");
        if (verbose) {
            result.references().forEach(name -> out.println("  " + name));
        }
    }
}
