package org.refrain.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.refrain.cli.values.FileNames;
import org.refrain.cli.values.KeyFile;
import org.refrain.cli.values.Secrets;
import org.refrain.cli.values.Spelling;
import org.refrain.common.Failure;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns the lines of a config file into the flags of one command, and collects what is wrong with them. */
final class ConfigFlags {
    private static final String FAIL_MODE = "--fail-mode";
    private static final List<String> PORT_KEYS = List.of("lan", "wan");
    private static final List<String> TUNNEL_KEYS = List.of("listen", "peer", "tap");

    /** A flag's value, and the file and line that it comes from. */
    record Source(String value, String place) {}

    private final String fileName;
    private final Path file;
    private final CommandSpec command;
    private final List<String> laterArguments;
    private final List<ConfigFile.Line> lines;
    private final Map<String, Source> flags = new LinkedHashMap<>();
    private final List<String> mistakes = new ArrayList<>();

    ConfigFlags(String fileName, CommandSpec command, List<String> laterArguments) {
        this.fileName = fileName;
        this.command = command;
        this.laterArguments = laterArguments;
        file = FileNames.parse(fileName);
        lines = ConfigFile.read(file);
        lines.forEach(line -> take(line).ifPresent(mistake -> mistakes.add(line.place() + ": " + mistake)));
    }

    Path file() {
        return file;
    }

    /** The flags of the sound lines. */
    Map<String, Source> flags() {
        return flags;
    }

    /** One line each. A file that is otherwise sound has its missing keys and its key file checked later. */
    List<String> mistakes() {
        List<String> all = new ArrayList<>(mistakes);
        if (!mistakes.isEmpty()) {
            keyFileMistake().ifPresent(all::add);
        }
        command.options().stream()
                .filter(option -> isPortOfBox(option) || (option.required() && !mistakes.isEmpty()))
                .filter(option -> !isSet(option))
                .forEach(option -> all.add(lacking(file, option)));
        return all;
    }

    /** The parser cannot require a box's ports, because the same commands serve a tunnel. */
    private boolean isPortOfBox(OptionSpec option) {
        boolean tunnel = command.findOption("--wan") == null
                || lines.stream()
                        .anyMatch(line ->
                                line.key().equals("role") && line.value().matches("(?i)tunnel|hub"))
                || command.options().stream().anyMatch(each -> TUNNEL_KEYS.contains(key(each)) && isSet(each));
        return !tunnel && PORT_KEYS.contains(key(option));
    }

    private boolean isSet(OptionSpec option) {
        return isGiven(option) || lines.stream().anyMatch(line -> line.key().equals(key(option)));
    }

    /** Sets the fail mode to closed if a mistake may hide that wish, and returns a warning. */
    Optional<String> closeIfInDoubt(Predicate<String> isKnownKey) {
        OptionSpec option = command.findOption(FAIL_MODE);
        if (option == null || isGiven(option)) {
            return Optional.empty();
        }
        Optional<String> doubt = FailModeDoubt.in(lines, isKnownKey).map(ConfigFile.Line::place);
        doubt.ifPresent(place -> flags.put(FAIL_MODE, new Source("closed", place)));
        return doubt.map(place -> place
                + ": this line may mean 'fail-mode = closed', and is taken so; write that, or 'fail-mode = open'");
    }

    static String lacking(Path file, OptionSpec option) {
        return file + " has no '" + key(option) + "'; add the line '" + key(option) + " = " + option.paramLabel() + "'";
    }

    static String key(OptionSpec option) {
        return option.longestName().substring(2);
    }

    /** The options that a file may set. */
    static List<OptionSpec> options(CommandSpec command) {
        return command.options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp())
                .filter(option -> !option.longestName().equals(ConfigOption.NAME))
                .toList();
    }

    private Optional<String> take(ConfigFile.Line line) {
        if (line.mistake() != null) {
            return Optional.of(line.mistake());
        }
        List<String> keys = options(command).stream().map(ConfigFlags::key).toList();
        if (!keys.contains(line.key())) {
            return Optional.of("unknown key '" + line.key() + "'; "
                    + Spelling.suggest(line.key(), keys).orElse("a key is an option's name without its dashes"));
        }
        OptionSpec option = command.findOption("--" + line.key());
        if (isGiven(option)) {
            return Optional.empty();
        }
        String value = asFlagValue(option, line.value());
        Optional<String> mistake = ConfigValues.mistake(option, value);
        if (option.type() == Path.class && Secrets.mayBeKey(line.value()) && !Files.exists(FileNames.parse(value))) {
            mistake = Optional.of(
                    String.valueOf(Secrets.pastedAs(option.longestName()).getMessage()));
        }
        if (mistake.isEmpty()) {
            flags.put(option.longestName(), new Source(value, line.place()));
        }
        return mistake;
    }

    private String asFlagValue(OptionSpec option, String text) {
        if (option.type() == boolean.class) {
            return text.replaceFirst("(?i)^(yes|on|1)$", "true").replaceFirst("(?i)^(no|off|0)$", "false");
        }
        return option.type() == Path.class ? FileNames.beside(fileName, text) : text;
    }

    private Optional<String> keyFileMistake() {
        Source key = flags.get("--key-file");
        if (key == null) {
            return Optional.empty();
        }
        try {
            KeyFile.read(FileNames.parse(key.value()));
            return Optional.empty();
        } catch (Failure failure) {
            return Optional.of(key.place() + ": " + failure.getMessage());
        }
    }

    private boolean isGiven(OptionSpec option) {
        String flag = option.longestName();
        return !option.originalStringValues().isEmpty()
                || laterArguments.stream().anyMatch(word -> word.equals(flag) || word.startsWith(flag + "="));
    }
}
