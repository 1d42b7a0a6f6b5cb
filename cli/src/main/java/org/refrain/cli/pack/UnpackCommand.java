package org.refrain.cli.pack;

import java.nio.file.Path;
import org.refrain.endhost.pack.Unpacker;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "unpack",
        description = "Restore a packed file, given a folder with its references.",
        footer = "  refrain unpack report.rfp --refs archive -o report.html")
public final class UnpackCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "PACKED", description = "A file that 'refrain pack' wrote.")
    private Path packed;

    @Mixin
    private PackOptions options;

    @Override
    public void run() {
        new Unpacker(options.folder(command)).unpack(packed, options.output, options.force);
    }
}
