package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.lab.Build;

/** A program written against a release must still link and compile. A class may move to any jar that is shipped. */
class PublicClassesIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void everyPublicClassAndMemberRemains(Build release) throws IOException {
        List<String> internalPackages = Files.readAllLines(release.home().resolve("internal-packages.txt"));

        assertThat(new PublicClasses(release.jars(), internalPackages).breaksIn(Releases.CURRENT.jars()))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        public class A {}                           | class A {}
        public class A { public void f() {} }       | public class A {}
        public class A { protected int n; }         | public class A { protected long n; }
        public record A(int a) {}                   | public record A(int a, int b) {}
        public enum A { X, Y }                      | public enum A { X }
        public interface A {}                       | public interface A { void f(); }
        public class A { public void f() {} }       | public class A { public void f() throws Exception {} }
        public class A { public void f() {} }       | @Internal public class A {}
        public class A { public int n; }            | public class A { @Internal public long n; }
        public class A { @Internal public int m; public int n; } | public class A {}
        """)
    void breakIsFound(String before, String after) throws IOException {
        assertThat(breaks(before, after)).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        public class A { void f() {} }              | public class A { public void g() {} public class B {} }
        public record A(int a) {}                   | public record A(int a, int b) { public A(int a) { this(a, 0); } }
        public enum A { X }                         | public enum A { X, Y }
        public interface A {}                       | public interface A { default void f() {} }
        class A { public void f() {} }              | class B {}
        """)
    void additionOrPrivateChangePassesEvenInAnotherJar(String before, String after) throws IOException {
        assertThat(breaks(before, after)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "@Internal public class A { public int n; public static class B { public void f() {} } }",
                "public class A { @Internal public int n; @Internal public void f() {} }",
                "public class A { public A() {} @Internal public A(int n) {} @Internal public enum B { X } }"
            })
    void whatWasReleasedAsInternalMayGo(String before) throws IOException {
        assertThat(breaks(before, "public class A {}")).isEmpty();
    }

    @Test
    void packageReleasedAsInternalMayGoButNotThoseWithinIt() throws IOException {
        List<Path> before = module("old", "public class A {}");
        List<Path> after = module("new", "class B {}");

        assertThat(new PublicClasses(before, List.of("outer.inner")).breaksIn(after))
                .isEmpty();
        assertThat(new PublicClasses(before, List.of("outer")).breaksIn(after)).isNotEmpty();
    }

    private List<String> breaks(String before, String after) throws IOException {
        return new PublicClasses(module("old", before), List.of()).breaksIn(module("new", after));
    }

    private List<Path> module(String name, String source) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        Path jar = folder.resolve("refrain-" + name + ".jar");
        Path file = Files.writeString(
                classes.resolve("A.java"), "package outer.inner; import org.refrain.common.Internal; " + source);
        run("javac", "-proc:none", "-d", classes.toString(), file.toString());
        run("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
        return List.of(jar);
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
