package org.refrain.cli.options;

import java.util.Set;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.values.Spelling;
import org.refrain.cli.values.WrongType;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with a command line in the user's terms, where picocli's own words are a parser's. */
public final class UsageErrors {
    private static final Set<String> REVOKING = Set.of("revoke", "uninvite");

    private UsageErrors() {}

    public static String explain(ParameterException problem) {
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        if (problem instanceof UnmatchedArgumentException unmatched) {
            return unexpected(unmatched.getUnmatched().get(0), command);
        }
        if (problem instanceof MissingParameterException missing
                && missing.getMissing().stream().findFirst().orElse(null) instanceof OptionSpec option
                && option.required()) {
            return ConfigOption.lacking(command, option).orElse(String.valueOf(problem.getMessage()));
        }
        ArgSpec argument = problem.getArgSpec();
        if (argument != null && problem.getValue() != null && argument.converters().length == 0) {
            return WrongType.explain(argument, problem.getValue()).orElse(String.valueOf(problem.getMessage()));
        }
        if (!command.subcommands().isEmpty() && "Missing required subcommand".equals(problem.getMessage())) {
            return "no command was given; use one of "
                    + String.join(", ", command.subcommands().keySet());
        }
        return String.valueOf(problem.getMessage());
    }

    private static String unexpected(String word, CommandSpec command) {
        if (word.startsWith("-")) {
            String flag = word.replaceFirst("=.*", "");
            return "there is no option " + flag
                    + hint(flag, command.optionsMap().keySet());
        }
        if (command.parent() == null && REVOKING.contains(word)) {
            return "there is no command '" + word
                    + "'; to cut a site off, remove its file from the hub's --keys folder";
        }
        return command.subcommands().isEmpty()
                ? "'" + word + "' belongs to no option"
                : "there is no command '" + word + "'"
                        + hint(word, command.subcommands().keySet());
    }

    private static String hint(String word, Set<String> known) {
        return Spelling.suggest(word, known).map(question -> "; " + question).orElse("");
    }
}
