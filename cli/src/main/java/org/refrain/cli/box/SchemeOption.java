package org.refrain.cli.box;

import org.refrain.common.settings.Scheme;
import picocli.CommandLine.Option;

/** The mixin for commands that run one scheme. */
final class SchemeOption {
    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description = "How hard to look for repeats: packet, chunk, match (default) or sync.")
    private Scheme scheme = Scheme.MATCH;

    Scheme scheme() {
        return scheme;
    }
}
