package org.refrain.cli;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.Architectures;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar") && !location.contains("/org/refrain/lab/"))
            .importPackages("org.refrain");

    @Test
    void modulesUseOnlyThoseBelowThem() {
        Architectures.LayeredArchitecture layers =
                Architectures.layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module :
                List.of("cli", "appliance", "analyzer", "endhost", "compressor", "decompressor", "common")) {
            layers = layers.layer(module).definedBy("org.refrain." + module + "..");
        }
        for (String application : List.of("appliance", "analyzer", "endhost")) {
            layers = layers.whereLayer(application).mayOnlyAccessLayers("compressor", "decompressor", "common");
        }
        for (String half : List.of("compressor", "decompressor")) {
            layers = layers.whereLayer(half).mayOnlyAccessLayers("common");
        }
        layers.whereLayer("common").mayNotAccessAnyLayer().check(PRODUCT);
    }

    @Test
    void theProtocolDoesNoIoStartsNoThreadAndReadsNoClock() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(
                        "..node..", "..compressor..", "..decompressor..", "..common.link..", "..common.wire..")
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
}
