package org.refrain.cli.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.refrain.cli.values.Spelling;

/** Finds the line of a config file that may be a mistyped {@code fail-mode = closed}. */
final class FailModeDoubt {
    private static final List<String> CLOSED = List.of("closed", "close", "shut", "drop", "block");

    private FailModeDoubt() {}

    /** A line that sets another known key, as {@code name = failover} does, is no mistake. */
    static Optional<ConfigFile.Line> in(List<ConfigFile.Line> lines, Predicate<String> isKnownKey) {
        return lines.stream().filter(line -> isDoubtful(line, isKnownKey)).findFirst();
    }

    private static boolean isDoubtful(ConfigFile.Line line, Predicate<String> isKnownKey) {
        String value = line.value().toLowerCase(Locale.ROOT);
        if (value.equals("open")) {
            return false;
        }
        if (line.key().equals("fail-mode")) {
            return line.mistake() != null || !value.equals("closed");
        }
        if (value.matches(".*fail.?mode\\W+clos.*")) {
            return true;
        }
        List<String> words =
                Stream.of((line.key() + " " + value).split("[^a-z]+")).toList();
        boolean aboutFailing = Spelling.distance(line.key().replace("-", ""), "failmode") <= 3
                || words.stream().anyMatch(word -> word.startsWith("fail"));
        boolean saysClosed =
                words.stream().anyMatch(word -> CLOSED.contains(word) || Spelling.distance(word, "closed") <= 2);
        return (saysClosed || (aboutFailing && !value.endsWith("= open"))) && !isKnownKey.test(line.key());
    }
}
