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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javassist.CtClass;
import javassist.CtMember;
import javassist.NotFoundException;
import org.refrain.common.Internal;
import org.refrain.lab.Build;

/** The classes that a release promised. Only the release's own marks count, so no later mark excuses a break. */
record PublicClasses(List<Path> jars, List<String> internalPackages) {
    /** What japicmp says of each class with a binary or a source break. */
    List<String> breaksIn(List<Path> newJars) {
        Options options = Options.newDefault();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setOutputOnlyModifications(true);
        JarArchiveComparatorOptions comparing = JarArchiveComparatorOptions.of(options);
        comparing.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        comparing.setOldClassPath(jars.stream().map(Path::toString).toList());
        comparing.setNewClassPath(newJars.stream().map(Path::toString).toList());
        List<JApiClass> classes = new JarArchiveComparator(comparing).compare(modules(jars), modules(newJars));
        classes.removeIf(type -> type.getOldClass().map(this::isInternal).orElse(true));
        classes.forEach(PublicClasses::removeInternalMembers);
        new OutputFilter(options).filter(classes);
        return classes.stream()
                .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .map(type -> new StdoutOutputGenerator(options, new ArrayList<>(List.of(type))).generate())
                .toList();
    }

    private boolean isInternal(CtClass type) {
        try {
            CtClass outer = type.getDeclaringClass();
            return internalPackages.stream().anyMatch(name -> name.equals(type.getPackageName()))
                    || type.hasAnnotation(Internal.class)
                    || (outer != null && isInternal(outer));
        } catch (NotFoundException e) {
            throw new IllegalStateException("the class around " + type.getName() + " is not in " + jars, e);
        }
    }

    private static void removeInternalMembers(JApiClass type) {
        type.getConstructors().removeIf(constructor -> isMarked(constructor.getOldConstructor()));
        type.getMethods().removeIf(method -> isMarked(method.getOldMethod()));
        type.getFields().removeIf(field -> isMarked(field.getOldFieldOptional()));
    }

    private static boolean isMarked(Optional<? extends CtMember> released) {
        return released.filter(member -> member.hasAnnotation(Internal.class)).isPresent();
    }

    private static List<JApiCmpArchive> modules(List<Path> jars) {
        List<JApiCmpArchive> modules = jars.stream()
                .filter(Build::isOwnModule)
                .map(jar -> new JApiCmpArchive(jar.toFile(), "0"))
                .toList();
        assertThat(modules).as("Refrain's modules among %s", jars).isNotEmpty();
        return modules;
    }
}
