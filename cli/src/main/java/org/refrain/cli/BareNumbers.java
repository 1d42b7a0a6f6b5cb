package org.refrain.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.refrain.common.settings.Units;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Says how a number without a unit was read, since other tools count in kilobits, megabytes or fractions. */
final class BareNumbers {
    private static final Map<Class<?>, UnaryOperator<String>> READINGS = Map.of(
            Converters.WanRate.class,
            number -> "bits a second: " + Units.formatBitRate((double) Units.parseBitRate(number))
                    + "; write the unit, like 20mbit or 512kbit",
            Converters.Size.class,
            number -> "bytes: " + Units.formatBytes(Units.parseBytes(number)) + "; write the unit, like 200M",
            AnalyzeCommand.Loss.class,
            number -> "percent; write the unit, like 0.5%",
            AnalyzeCommand.RoundTrip.class,
            number -> "milliseconds; write the unit, like 600ms or 0.6s");

    private BareNumbers() {}

    static List<String> warnings(CommandSpec command) {
        List<String> warnings = new ArrayList<>();
        for (OptionSpec option : command.options()) {
            UnaryOperator<String> reading =
                    option.converters().length == 0 ? null : READINGS.get(option.converters()[0].getClass());
            for (String value : option.stringValues()) {
                if (reading != null && value.matches("[\\d.]*[1-9][\\d.]*")) {
                    warnings.add(ConfigOption.locate(
                            command,
                            option.longestName() + " " + value + " has no unit, so it is read as "
                                    + reading.apply(value)));
                }
            }
        }
        return warnings;
    }
}
