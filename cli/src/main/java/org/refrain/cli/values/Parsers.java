package org.refrain.cli.values;

import java.nio.file.Path;
import picocli.CommandLine;

/** The rules by which every command line is read. */
public final class Parsers {
    private Parsers() {}

    /** They reach only the subcommands that have been added by now. */
    public static CommandLine withOurRules(CommandLine parser) {
        return parser.setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Path.class, new Converters.FileName())
                .setExpandAtFiles(false);
    }
}
