package org.refrain.cli.options;

import java.util.ArrayList;
import java.util.List;
import org.refrain.cli.config.ConfigOption;
import org.refrain.cli.values.Converters;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Says how a number without a unit was read, since other tools count in kilobits, megabytes or fractions. */
public final class BareNumbers {
    private BareNumbers() {}

    public static List<String> warnings(CommandSpec command) {
        List<String> warnings = new ArrayList<>();
        for (OptionSpec option : command.options()) {
            if (option.converters().length > 0 && option.converters()[0] instanceof Converters.Measure measure) {
                option.stringValues().stream()
                        .filter(value -> value.matches("[\\d.]*[1-9][\\d.]*"))
                        .map(value -> option.longestName() + " " + value + " has no unit, so it is read as "
                                + measure.readingOf(value))
                        .forEach(warning -> warnings.add(ConfigOption.locate(command, warning)));
            }
        }
        return warnings;
    }
}
