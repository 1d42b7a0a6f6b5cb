package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.lab.Build;

/** A program written against a release must still link and compile. A class may move to any jar that is shipped. */
class PublicClassesIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void everyPublicClassAndMemberRemains(Build release) {
        assertThat(breaks(release.jars(), Releases.CURRENT.jars())).isEmpty();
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
        """)
    void breakIsFound(String before, String after) throws IOException {
        assertThat(breaks(module("old", before), module("new", after))).isNotEmpty();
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
        assertThat(breaks(module("old", before), module("new", after))).isEmpty();
    }

    /** What japicmp says of each class with a binary or a source break. */
    private static List<String> breaks(List<Path> oldJars, List<Path> newJars) {
        Options options = Options.newDefault();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setOutputOnlyModifications(true);
        JarArchiveComparatorOptions comparing = JarArchiveComparatorOptions.of(options);
        comparing.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        comparing.setOldClassPath(oldJars.stream().map(Path::toString).toList());
        comparing.setNewClassPath(newJars.stream().map(Path::toString).toList());
        List<JApiClass> classes = new JarArchiveComparator(comparing).compare(modules(oldJars), modules(newJars));
        new OutputFilter(options).filter(classes);
        return classes.stream()
                .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .map(type -> new StdoutOutputGenerator(options, new ArrayList<>(List.of(type))).generate())
                .toList();
    }

    private static List<JApiCmpArchive> modules(List<Path> jars) {
        List<JApiCmpArchive> modules = jars.stream()
                .filter(Build::isOwnModule)
                .map(jar -> new JApiCmpArchive(jar.toFile(), "0"))
                .toList();
        assertThat(modules).as("Refrain's modules among %s", jars).isNotEmpty();
        return modules;
    }

    private List<Path> module(String name, String source) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        Path jar = folder.resolve("refrain-" + name + ".jar");
        run(
                "javac",
                "-proc:none",
                Files.writeString(classes.resolve("A.java"), source).toString());
        run("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
        return List.of(jar);
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
