package org.refrain.cli.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.service.ReportSettings;
import org.refrain.cli.values.Converters;
import org.refrain.common.Failure;
import picocli.CommandLine.Option;

/** The mixin that says what a daemon records of its traffic. */
public final class ReportOptions {
    @Option(
            names = "--billing-day",
            paramLabel = "DAY",
            converter = DayOfMonth.class,
            description = "The day of the month on which the carrier's bill begins (default: 1).")
    private int billingDay = ReportSettings.DEFAULT.billingDay();

    @Option(
            names = "--top-talkers",
            description = "Show the busiest hosts and ports in stats and on the status page, which has no login.")
    private boolean talkers;

    public ReportSettings settings(@Nullable Path stateDirectory) {
        return new ReportSettings(stateDirectory, billingDay, talkers);
    }

    public static final class DayOfMonth extends Converters.Parsing<Integer> {
        DayOfMonth() {
            super(DayOfMonth::parse);
        }

        private static int parse(String text) {
            String day = text.strip().replaceFirst("(?i)(st|nd|rd|th|\\.)$", "");
            if (!day.matches("0?[1-9]|[12][0-9]|3[01]")) {
                throw Failure.usage("'" + text + "' is not a day of the month", "give 1 to 31");
            }
            return Integer.parseInt(day);
        }
    }
}
