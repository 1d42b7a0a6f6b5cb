package org.refrain.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A released package keeps its name when it moves, so a class's module is told by where the class was built. */
class ArchitectureTest {
    private static final String BELOW_NODE = "link compressor decompressor common";
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("cli", "appliance analyzer endhost service node " + BELOW_NODE),
            Map.entry("appliance", "service node " + BELOW_NODE),
            Map.entry("endhost", "service node " + BELOW_NODE),
            Map.entry("analyzer", "node " + BELOW_NODE),
            Map.entry("service", "common"),
            Map.entry("node", BELOW_NODE),
            Map.entry("link", "common"),
            Map.entry("compressor", "common"),
            Map.entry("decompressor", "common"),
            Map.entry("common", ""));
    private static final Pattern BUILT_IN = Pattern.compile("/(\\w+)/target/(?:classes/|[\\w.-]+\\.jar!)");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.refrain")
            .that(DescribedPredicate.not(
                    JavaClass.Predicates.resideInAnyPackage("org.refrain.sim..", "org.refrain.lab..")));

    @Test
    void everyModuleHasARule() {
        assertThat(PRODUCT.stream().map(ArchitectureTest::moduleOf).distinct())
                .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
    }

    /** No list names {@code sim} or {@code lab}, which are not shipped. */
    @Test
    void modulesUseOnlyThoseBelowThem() {
        MAY_USE.forEach((module, below) -> noClasses()
                .that(areIn(module))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.refrain..")
                        .and(DescribedPredicate.not(areIn(module + " " + below))))
                .check(PRODUCT));
    }

    @Test
    void groupsOfCommandsFormNoCycle() {
        slices().matching("org.refrain.cli.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theProtocolDoesNoIoStartsNoThreadAndReadsNoClock() {
        noClasses()
                .that(areIn("node link compressor decompressor"))
                .or()
                .resideInAnyPackage("..common.link..", "..common.wire..", "..common.header..", "..common.flow..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.net..", "java.nio.file..", "java.nio.channels..", "java.time..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Executors.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    private static DescribedPredicate<JavaClass> areIn(String modules) {
        List<String> names = List.of(modules.split(" "));
        return DescribedPredicate.describe("are in " + names, type -> names.contains(moduleOf(type)));
    }

    private static String moduleOf(JavaClass type) {
        Matcher built = BUILT_IN.matcher(type.getBaseComponentType()
                .getSource()
                .map(source -> source.getUri().toString())
                .orElse(""));
        return built.find() ? built.group(1) : "none";
    }
}
