package org.refrain.cli.box;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.cli.values.KeyFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "keygen",
        description = "Make a key for --key-file. Both ends of a link need the same one.",
        footer = "  refrain keygen link.key")
public final class KeygenCommand implements Runnable {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A new file, which only its owner may read (default: print the key).")
    private @Nullable Path file;

    @Override
    public void run() {
        if (file == null) {
            System.out.println(KeyFile.newKey());
        } else {
            KeyFile.create(file);
        }
    }
}
