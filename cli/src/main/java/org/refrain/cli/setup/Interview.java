package org.refrain.cli.setup;

import java.io.Console;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.check.PortChecks;
import org.refrain.cli.setup.Recipe.Choice;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;

/** Completes the flags with questions. If the flags are enough, or there is no terminal, it asks none. */
final class Interview {
    private final Map<Setting, String> answers = new EnumMap<>(Setting.class);
    private final @Nullable Console terminal;
    private final Recipe recipe;

    Interview(Recipe recipe, Map<Setting, String> flags, @Nullable Console terminal) {
        this.recipe = recipe;
        flags.forEach(this::take);
        boolean enough = recipe.choices().stream()
                .noneMatch(choice -> choice.required() && given(choice).isEmpty());
        this.terminal = enough ? null : terminal;
    }

    Map<Setting, String> settings(Map<Setting, String> defaults) {
        for (Setting setting : answers.keySet()) {
            if (recipe.choices().stream().noneMatch(choice -> choice.settings().contains(setting))) {
                throw Failure.usage(
                        "a " + Units.label(recipe) + " has no " + setting.flag(),
                        "leave it out, or give another --role");
            }
        }
        if (terminal != null) {
            List<String> free = PortChecks.freePorts();
            terminal.printf("Free Ethernet ports: %s%n", free.isEmpty() ? "none found" : String.join(", ", free));
        }
        recipe.choices().forEach(choice -> complete(choice, defaults));
        return answers;
    }

    /** Empty if nothing was pasted or asked. */
    Optional<String> pastedKey() {
        char[] key = terminal == null
                ? new char[0]
                : terminal.readPassword("Paste the other end's key, or press Enter if this end is the first: ");
        if (key == null) {
            throw ended();
        }
        return Optional.of(new String(key)).filter(text -> !text.isBlank());
    }

    private void complete(Choice choice, Map<Setting, String> defaults) {
        for (Setting setting : choice.settings()) {
            if (given(choice).isEmpty() && setting.isWorthAsking(answers.keySet())) {
                boolean mustAnswer = choice.required()
                        && setting == choice.settings().get(choice.settings().size() - 1);
                String fallback = defaults.getOrDefault(setting, "");
                take(setting, terminal == null ? fallback : ask(terminal, setting, fallback, mustAnswer));
            }
        }
        if (given(choice).size() > 1) {
            throw Failure.usage(flags(given(choice), " and ") + " exclude each other", "give one");
        }
        if (choice.required() && given(choice).isEmpty()) {
            throw Failure.usage(
                    "a " + Units.label(recipe) + " needs " + flags(choice.settings(), " or "),
                    "give it, or run this on a terminal to be asked");
        }
    }

    private static String ask(Console terminal, Setting setting, String fallback, boolean mustAnswer) {
        String hint = fallback.isEmpty() ? (mustAnswer ? "" : " [Enter to skip]") : " [" + fallback + "]";
        String answer;
        do {
            answer = terminal.readLine("%s%s: ", setting.meaning(), hint);
            if (answer == null) {
                throw ended();
            }
        } while (answer.isBlank() && mustAnswer);
        return answer.isBlank() ? fallback : answer;
    }

    private void take(Setting setting, String text) {
        String value = text.strip();
        if (value.isEmpty()) {
            return;
        }
        if (!value.matches("[^\\p{Cntrl}#;\"']+")) {
            throw Failure.usage(
                    setting.flag() + " has a character that a config file cannot hold",
                    "give it as " + setting.label());
        }
        if (setting.takesPort() && PortChecks.carriesLogin(value)) {
            throw new Failure(
                    value + " carries a login to this machine, which " + setting.flag() + " would cut off",
                    "choose another port, or log in through another one first");
        }
        answers.put(setting, value);
    }

    private List<Setting> given(Choice choice) {
        return choice.settings().stream().filter(answers::containsKey).toList();
    }

    private static String flags(List<Setting> settings, String separator) {
        return settings.stream().map(Setting::flag).collect(Collectors.joining(separator));
    }

    private static Failure ended() {
        return new Failure("the input ended, so nothing was set up", "run this again");
    }
}
