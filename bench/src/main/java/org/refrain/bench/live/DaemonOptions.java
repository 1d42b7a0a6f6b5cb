package org.refrain.bench.live;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Parameters;

/** Options that a benchmark hands on to both daemons. */
final class DaemonOptions {
    @Parameters(paramLabel = "DAEMON_OPTION", description = "After --, options for both daemons.")
    private List<String> options = new ArrayList<>();

    String[] after(String... own) {
        return Stream.concat(Stream.of(own), options.stream()).toArray(String[]::new);
    }
}
