package org.refrain.cli.release;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * One way to call a program, which is parsed and never run.
 *
 * @param flag the option that it must set; empty if none
 * @param config the text of a file to pass with --config; empty if none
 */
record Usage(List<String> words, String flag, String config) {
    /** An option that has no list of choices is given the first of these that it takes. */
    private static final List<String> VALUES = List.of("64", "64ms", "20mbit", "127.0.0.1:9885", "10.0.0.0/8", "tcp");

    /** For these a release parses 64 and refuses it afterwards, so later code is free to refuse it sooner. */
    private static final Map<String, String> VALUES_IN_RANGE = Map.of(
            "--admit-after", "2",
            "--cache", "64M",
            "--dictionary", "64M",
            "--ethertype", "0x88B6");

    /** Every command, flag, choice and config key that the program takes. */
    static List<Usage> allOf(CommandLine program, Path folder) {
        return candidates(program, program.getCommandSpec(), List.of()).stream()
                .filter(usage -> usage.config.isEmpty() || usage.isTakenBy(program, folder))
                .toList();
    }

    boolean isTakenBy(CommandLine program, Path folder) {
        List<String> arguments = new ArrayList<>(words);
        try {
            if (!config.isEmpty()) {
                arguments.add("--config=" + Files.writeString(folder.resolve("usage.conf"), config));
            }
            ParseResult result = program.parseArgs(arguments.toArray(String[]::new));
            while (result.hasSubcommand()) {
                result = result.subcommand();
            }
            return flag.isEmpty() || result.hasMatchedOption(flag);
        } catch (ParameterException refused) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return String.join(" ", words) + (config.isEmpty() ? "" : " with '" + config + "' in its config file");
    }

    private static List<Usage> candidates(CommandLine program, CommandSpec command, List<String> path) {
        List<Usage> usages = new ArrayList<>();
        for (ArgSpec argument : command.args()) {
            List<String> others = new ArrayList<>(path);
            command.args().stream()
                    .filter(other -> other.required() && !other.equals(argument))
                    .forEach(other ->
                            others.add(word(other, values(program, path, other).get(0))));
            for (String value : values(program, path, argument)) {
                usages.addAll(forms(others, argument, value));
            }
        }
        command.subcommands()
                .forEach((name, inner) -> usages.addAll(candidates(program, inner.getCommandSpec(), with(path, name))));
        return usages;
    }

    private static List<Usage> forms(List<String> others, ArgSpec argument, String value) {
        if (!(argument instanceof OptionSpec option)) {
            return List.of(new Usage(with(others, value), "", ""));
        }
        if (option.longestName().equals("--config")) {
            return List.of(new Usage(others, "", "# nothing"));
        }
        List<Usage> forms = new ArrayList<>();
        for (String name : option.names()) {
            List<String> named = with(others, name);
            forms.add(new Usage(option.arity().max() == 0 ? named : with(named, value), name, ""));
        }
        forms.add(new Usage(others, option.longestName(), option.longestName().substring(2) + " = " + value));
        return forms;
    }

    private static List<String> values(CommandLine program, List<String> path, ArgSpec argument) {
        Object[] choices = argument.auxiliaryTypes()[0].getEnumConstants();
        if (choices != null) {
            return Stream.of(choices)
                    .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
                    .toList();
        }
        if (argument.arity().max() == 0 || argument.type() == Path.class) {
            return List.of("true");
        }
        if (argument instanceof OptionSpec option && VALUES_IN_RANGE.containsKey(option.longestName())) {
            return List.of(VALUES_IN_RANGE.get(option.longestName()));
        }
        String value = VALUES.stream()
                .filter(candidate -> converts(program, with(path, word(argument, candidate))))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("add a value for " + argument + " of " + path));
        return List.of(argument.splitRegex().isEmpty() ? value : value + argument.splitRegex() + value);
    }

    private static boolean converts(CommandLine program, List<String> words) {
        try {
            program.parseArgs(words.toArray(String[]::new));
            return true;
        } catch (ParameterException refused) {
            return refused instanceof MissingParameterException;
        }
    }

    private static String word(ArgSpec argument, String value) {
        return argument instanceof OptionSpec option ? option.longestName() + "=" + value : value;
    }

    private static List<String> with(List<String> words, String last) {
        return Stream.concat(words.stream(), Stream.of(last)).toList();
    }
}
