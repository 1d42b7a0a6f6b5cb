package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.cli.Refrain;
import org.refrain.lab.Build;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Asks a release's own parser what it takes, and gives all of that to this code's. */
class CommandLineIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void everyCommandFlagChoiceAndConfigKeyIsStillTaken(Build release) throws Exception {
        try (URLClassLoader classes = load(release)) {
            CommandLine released = (CommandLine) classes.loadClass(Refrain.class.getName())
                    .getMethod("commandLine")
                    .invoke(null);
            assertThat(released.getCommand().getClass()).isNotEqualTo(Refrain.class);
            List<Usage> usages = Usage.allOf(released, folder);

            assertThat(refused(usages, released)).as("refused by the release").isEmpty();
            assertThat(usages)
                    .anyMatch(usage -> usage.config().equals("fail-mode = closed"))
                    .anyMatch(usage -> usage.config().equals("plaintext = true"));
            assertThat(usages.stream()
                            .filter(usage -> usage.flag().equals("--json"))
                            .map(usage -> usage.words().get(0)))
                    .as("the commands whose JSON ReportedNamesIT compares")
                    .containsOnly("stats", "analyze");
            assertThat(refused(usages, Refrain.commandLine())).isEmpty();
        }
    }

    @Test
    void flagThatIsLostOrNewlyRequiredIsFound() {
        List<Usage> usages = Usage.allOf(program(flag("-f", "--force")), folder);

        assertThat(refused(usages, program(flag("-f", "--force"), flag("--more"))))
                .isEmpty();
        assertThat(refused(usages, program(flag("--force")))).containsExactly("-f");
        assertThat(refused(usages, program(flag("-f", "--force"), flag("--more").required(true))))
                .containsExactly("-f", "--force");
    }

    private List<String> refused(List<Usage> usages, CommandLine program) {
        return usages.stream()
                .filter(usage -> !usage.isTakenBy(program, folder))
                .map(Usage::toString)
                .toList();
    }

    private static OptionSpec.Builder flag(String... names) {
        return OptionSpec.builder(names);
    }

    private static CommandLine program(OptionSpec.Builder... flags) {
        CommandSpec command = CommandSpec.create();
        List.of(flags).forEach(flag -> command.addOption(flag.build()));
        return new CommandLine(command);
    }

    /** The release's classes apart from ours, but for picocli, through which the test talks to both. */
    private static URLClassLoader load(Build release) throws IOException {
        List<URL> jars = new ArrayList<>();
        for (Path jar : release.jars()) {
            jars.add(jar.toUri().toURL());
        }
        return new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                return name.startsWith("picocli.")
                        ? CommandLine.class.getClassLoader().loadClass(name)
                        : super.findClass(name);
            }
        };
    }
}
