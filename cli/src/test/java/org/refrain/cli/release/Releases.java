package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.refrain.cli.Needs;
import org.refrain.lab.Build;
import org.refrain.lab.Checkout;
import org.refrain.lab.Lab;

/** The programs that these tests compare. */
final class Releases {
    /** For {@code @MethodSource}. */
    static final String EACH = "org.refrain.cli.release.Releases#all";

    static final Build CURRENT = Checkout.build();

    private Releases() {}

    static List<Build> all() {
        List<Build> releases = Checkout.releases();
        assertThat(releases).as("the releases in config/releases.txt").isNotEmpty();
        for (Build release : releases) {
            Needs.require(
                    Files.exists(release.launcher()),
                    "release " + release + " is not built; run scripts/build-releases");
        }
        return releases;
    }

    /** Runs a command that must succeed, and returns what it prints. */
    static String run(Lab lab, Build build, Object... arguments) {
        return lab.start(
                        build.command(Stream.of(arguments).map(Object::toString).toList()))
                .awaitSuccess();
    }
}
