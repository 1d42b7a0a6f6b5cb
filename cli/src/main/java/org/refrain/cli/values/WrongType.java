package org.refrain.cli.values;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.refrain.common.settings.Units;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Says what to give an option that has no converter of its own, in place of a value that it cannot take. */
public final class WrongType {
    private WrongType() {}

    public static Optional<String> explain(ArgSpec argument, String value) {
        String name = argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
        String refusal = name + " cannot be '" + value + "'; ";
        Class<?> type = argument.auxiliaryTypes()[0];
        if (type.isEnum()) {
            Stream<String> values = Stream.of(type.getEnumConstants()).map(each -> Units.label((Enum<?>) each));
            return Optional.of(refusal + "use one of " + values.collect(Collectors.joining(", ")));
        }
        if (type == boolean.class) {
            return Optional.of(refusal + "use true or false");
        }
        return List.of(int.class, Integer.class, long.class).contains(type)
                ? Optional.of(refusal + "give a whole number, with no unit")
                : Optional.empty();
    }
}
