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
import org.refrain.cli.values.Secrets;
import org.refrain.common.Failure;
import org.refrain.common.settings.Units;

/** Completes the flags with questions. If the flags are enough, or there is no terminal, it asks none. */
final class Interview {
    private final Map<Setting, String> answers = new EnumMap<>(Setting.class);
    private final @Nullable Console terminal;
    private final Recipe recipe;
    private final AnswerChecks checks;

    Interview(Recipe recipe, Map<Setting, String> flags, AnswerChecks checks, @Nullable Console terminal) {
        this.recipe = recipe;
        this.checks = checks;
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
                if (terminal == null) {
                    take(setting, fallback);
                } else {
                    ask(terminal, setting, fallback, mustAnswer);
                }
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

    /** A mistake is asked again, so that it costs no earlier answer. */
    private void ask(Console terminal, Setting setting, String fallback, boolean mustAnswer) {
        String hint = fallback.isEmpty() ? (mustAnswer ? "" : " [Enter to skip]") : " [" + fallback + "]";
        while (true) {
            String typed = terminal.readLine("%s%s: ", setting.meaning(), hint);
            if (typed == null) {
                throw ended();
            }
            String answer = typed.isBlank() ? fallback : typed.strip();
            if (answer.isEmpty() && !mustAnswer) {
                return;
            }
            try {
                if (!answer.isEmpty()) {
                    checks.requireUsable(setting, answer);
                    take(setting, answer);
                    return;
                }
            } catch (Failure mistake) {
                terminal.printf("%s%n", Secrets.hide(String.valueOf(mistake.getMessage())));
            }
        }
    }

    private void take(Setting setting, String text) {
        String value = text.strip();
        if (!value.isEmpty()) {
            checks.requireHarmless(setting, value);
            answers.put(setting, value);
        }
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
