package org.refrain.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.lab.Checkout;

class LauncherIT {
    @TempDir
    Path folder;

    @Test
    void findsItsJarsThroughALinkToAFolderWithSpaces() throws Exception {
        Path home = install("my programs");
        Path link = Files.createSymbolicLink(folder.resolve("refrain"), home.resolve("refrain"));

        Invocation run = Invocation.of(folder, List.of(link.toString(), "--version"));

        assertThat(run.result()).matches("refrain \\d\\S+\n");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void startsFromTheClassArchiveAndSilentlyWithoutItOnceItIsStale() throws Exception {
        Path home = install("installed");
        String refrain = home.resolve("refrain").toString();
        Invocation.of(folder, List.of(home.resolve("archive-classes").toString()))
                .result();

        assertThat(Invocation.of(folder, List.of("env", "REFRAIN_JAVA_OPTS=-Xlog:class+load", refrain, "--version"))
                        .result())
                .contains("org.refrain.cli.Refrain source: shared objects file");

        Files.setLastModifiedTime(home.resolve("refrain-cli.jar"), FileTime.fromMillis(0));
        assertThat(Invocation.of(folder, List.of(refrain, "--version")).result())
                .matches("refrain \\d\\S+\n");
    }

    @Test
    void classArchiveIsMadeAgainAfterItsCacheWasDeleted() throws Exception {
        Path home = install("installed");
        Path archive = folder.resolve("cache/refrain/refrain.jsa");
        Files.createSymbolicLink(home.resolve("refrain.jsa"), archive);

        Invocation.of(folder, List.of(home.resolve("archive-classes").toString()))
                .result();

        assertThat(archive).isNotEmptyFile();
    }

    /** The analysis needs both JNA and zstd. A folder that cannot be had serves them no better than a noexec one. */
    @Test
    void nativeCodeLoadsWithoutATemporaryFolder() throws Exception {
        Path home = install("installed");
        String options = "REFRAIN_JAVA_OPTS=-Djava.io.tmpdir=/dev/null/tmp -Djna.tmpdir=/dev/null/tmp -Xlog:library";
        String capture = home.resolve("startup.pcap").toString();

        Invocation run = Invocation.of(
                folder, List.of("env", options, home.resolve("refrain").toString(), "analyze", "--json", capture));

        assertThat(run.result())
                .containsPattern("Loaded library .*/installed/lib/native/.*/libjnidispatch.so")
                .containsPattern("Loaded library .*/installed/lib/native/.*/libzstd-jni.so");
    }

    @Test
    void missingJavaIsNamedWithTheCure() throws Exception {
        Invocation run = Invocation.of(folder, Checkout.refrain(folder, List.of("--version")));

        assertThat(run.status()).isOne();
        assertThat(run.err()).hasLineCount(1).contains("not found in " + folder, "install Java 17");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8.0_402", "11.0.22", "16"})
    void oldJavaIsRefusedBeforeItCanComplain(String version) throws Exception {
        Files.copy(
                Path.of("/bin/true"),
                Files.createDirectory(folder.resolve("bin")).resolve("java"));
        Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");

        Invocation run = Invocation.of(folder, Checkout.refrain(folder, List.of("--version")));

        assertThat(run.status()).isOne();
        assertThat(run.err()).hasLineCount(1).contains("too old", "install Java 17");
    }

    private Path install(String folderName) throws IOException {
        Path home = Files.createDirectory(folder.resolve(folderName));
        for (String name : List.of("refrain", "archive-classes", "startup.pcap")) {
            Files.copy(Checkout.root().resolve("packaging").resolve(name), home.resolve(name));
        }
        Path built = Checkout.root().resolve("cli/target");
        Files.copy(built.resolve("refrain-cli.jar"), home.resolve("refrain-cli.jar"));
        try (Stream<Path> files = Files.walk(built.resolve("lib"))) {
            for (Path file : files.toList()) {
                Files.copy(file, home.resolve(built.relativize(file)));
            }
        }
        return home;
    }

    /** The shell makes the names, since this test's own Java may lack their letters. The last is Latin-1. */
    @ParameterizedTest
    @CsvSource({"C, Z\\303\\274rich", "xx_XX.UTF-8, \\346\\235\\261\\344\\272\\254", "C.UTF-8, Z\\374rich"})
    void anyFileNameWorksInAnyLocale(String locale, String escapedName) throws Exception {
        String script = """
                set -e; cd "$1"; name=$(printf "$2"); capture=$3; export LC_ALL=$4; shift 4
                trap 'cd ..; rm -r "$name"' EXIT
                mkdir -p "$name/refs"; cd "$name"; cp "$capture" "$name.pcap"; cp "$capture" "refs/$name"
                "$@" analyze "$name.pcap" --scheme packet --html "$PWD/$name.html" > /dev/null; test -s "$name.html"
                "$@" pack "$name.pcap" --refs refs --cache-dir "$name" -o "$name.packed" > /dev/null
                "$@" unpack "../$name/$name.packed" --refs refs --cache-dir "$name" -o "$name.out"
                cmp "$name.out" "$capture"
                """;
        String capture = Checkout.root().resolve("packaging/startup.pcap").toString();
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", script, "sh", folder.toString(), escapedName, capture, locale));
        command.addAll(Checkout.refrain(List.of()));

        Invocation run = Invocation.of(folder, command);

        assertThat(run.status()).as(run.err()).isZero();
    }
}
