package org.refrain.bench.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the kept inputs of every fuzz target: its seeds, and whatever has ever broken it. */
class RegressionInputsTest {
    private static final Path TARGETS = Path.of("src/main/java/org/refrain/bench/fuzz");
    private static final Path INPUTS = Path.of("src/test/resources/fuzz");
    private static final String SUFFIX = "Fuzzer.java";

    static List<String> targets() throws IOException {
        return list(TARGETS).stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.endsWith(SUFFIX))
                .map(name -> name.replace(SUFFIX, ""))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void targetSurvivesItsKeptInputs(String target) throws Exception {
        Method entry = Class.forName(getClass().getPackageName() + "." + target + "Fuzzer")
                .getMethod("fuzzerTestOneInput", byte[].class);
        List<Path> inputs = list(INPUTS.resolve(target));

        assertThat(inputs).as("the inputs of " + target).isNotEmpty();
        for (Path input : inputs) {
            byte[] bytes = Files.readAllBytes(input);
            assertThatCode(() -> entry.invoke(null, (Object) bytes))
                    .as(input.toString())
                    .doesNotThrowAnyException();
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
