package org.refrain.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What some tests need from outside. Without it they are skipped aloud, and in CI they fail. */
public final class Needs {
    private Needs() {}

    public static String program(String name) {
        boolean found = Stream.of(System.getenv("PATH").split(":"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
        require(found, name + " is missing; run scripts/test");
        return name;
    }

    public static void require(boolean present, String reason) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new IllegalStateException(reason);
        }
        skipUnless(present, reason);
    }

    /** Other people's captures are no part of the project, so even CI may lack them. */
    public static Path publicCaptures() {
        String folder = System.getenv("REFRAIN_CAPTURES");
        skipUnless(folder != null, "set REFRAIN_CAPTURES to a folder of captures with a MANIFEST.tsv");
        return Path.of(folder);
    }

    private static void skipUnless(boolean present, String reason) {
        if (!present) {
            System.err.println("SKIPPED: " + reason);
        }
        Assumptions.assumeTrue(present, reason);
    }
}
