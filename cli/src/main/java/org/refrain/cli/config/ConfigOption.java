package org.refrain.cli.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.refrain.cli.values.Warnings;
import org.refrain.common.Failure;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The mixin for {@code --config}: each setting in the file becomes the flag of its name, unless that flag is given. */
public final class ConfigOption {
    static final String NAME = "--config";
    private static final Pattern FLAG = Pattern.compile("--[a-z][a-z-]*");

    @Option(
            names = NAME,
            paramLabel = "FILE",
            parameterConsumer = Expander.class,
            description = "Read options from 'key = value' lines. Flags win.")
    private @Nullable Path file;

    /** The keys that the file may hold for other commands, or null if every mistake is an error. */
    private final @Nullable Predicate<String> otherKeys;
    /** Where each flag that came from the file stands in it. */
    private final Map<String, String> places = new HashMap<>();

    public ConfigOption() {
        this(null);
    }

    private ConfigOption(@Nullable Predicate<String> otherKeys) {
        this.otherKeys = otherKeys;
    }

    /** For a command that needs a few of the settings, and must work whatever is wrong with the rest. */
    public static ConfigOption lenient(Predicate<String> otherKeys) {
        return new ConfigOption(otherKeys);
    }

    /** The file's name without its extension, or the fallback if there is no file. */
    public String stemOr(String fallback) {
        return file == null
                ? fallback
                : file.getFileName().toString().replaceFirst("\\.[^.]*$", "").replaceAll("[^\\w.@:-]", "-");
    }

    /** Puts the file and the line before a message about an option that was set there. */
    public static String locate(CommandSpec command, String message) {
        Map<String, String> places = of(command).map(config -> config.places).orElse(Map.of());
        Matcher flag = FLAG.matcher(message);
        return flag.find() && places.containsKey(flag.group()) ? places.get(flag.group()) + ": " + message : message;
    }

    /** Says that the command's config file, if it has one, lacks a required option. */
    public static Optional<String> lacking(CommandSpec command, OptionSpec option) {
        return of(command).map(config -> config.file).map(file -> ConfigFlags.lacking(file, option));
    }

    /** The options that a file may set, by their keys. */
    public static Map<String, OptionSpec> settable(CommandSpec command) {
        Map<String, OptionSpec> options = new LinkedHashMap<>();
        ConfigFlags.options(command).forEach(option -> options.put(ConfigFlags.key(option), option));
        return options;
    }

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    public boolean supplied(String flag) {
        return places.containsKey(flag);
    }

    public static Optional<ConfigOption> of(CommandSpec command) {
        for (CommandSpec mixin : command.mixins().values()) {
            Optional<ConfigOption> found =
                    mixin.userObject() instanceof ConfigOption config ? Optional.of(config) : of(mixin);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private List<String> flagsFrom(String fileName, CommandSpec command, List<String> laterArguments) {
        ConfigFlags read = new ConfigFlags(fileName, command, laterArguments);
        file = read.file();
        if (otherKeys == null) {
            List<String> mistakes = read.mistakes();
            if (!mistakes.isEmpty()) {
                throw new ParameterException(command.commandLine(), String.join("\n", mistakes));
            }
        } else {
            read.closeIfInDoubt(otherKeys).ifPresent(warning -> Warnings.print(command, warning));
        }
        List<String> flags = new ArrayList<>();
        read.flags().forEach((flag, source) -> {
            flags.add(flag + "=" + source.value());
            places.put(flag, source.place());
        });
        return flags;
    }

    static final class Expander implements IParameterConsumer {
        @Override
        public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
            ConfigOption config = of(command).orElseThrow();
            if (arguments.isEmpty() || config.file != null) {
                throw new ParameterException(command.commandLine(), NAME + " takes one file");
            }
            try {
                arguments.addAll(config.flagsFrom(arguments.pop(), command, arguments));
            } catch (Failure failure) {
                throw new ParameterException(command.commandLine(), failure.getMessage(), failure);
            }
        }
    }
}
