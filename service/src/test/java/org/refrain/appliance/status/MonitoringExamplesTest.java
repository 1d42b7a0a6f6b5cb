package org.refrain.appliance.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the shipped alert rules and dashboard in step with the metrics that a daemon serves. */
class MonitoringExamplesTest {
    private static final Pattern SELECTOR = Pattern.compile("(refrain_[a-z]\\w+)(?:\\{([^}]*)})?");
    private static final Pattern MATCHER = Pattern.compile("(\\w+)(?:=~|!~|!=|=)\"([^\"]*)\"");

    @ParameterizedTest
    @ValueSource(strings = {"alerts.yml", "dashboard.json", "../docs/status.md"})
    void queriesNameOnlyRealMetricsLabelsAndValues(String file) throws IOException {
        String queries = Files.readString(Path.of("../monitoring", file)).replace("\\\"", "\"");
        List<MatchResult> selectors = SELECTOR.matcher(queries).results().toList();
        List<String> served = Statuses.metrics(Statuses.hub(1)).toList();

        assertThat(selectors).isNotEmpty();
        for (MatchResult selector : selectors) {
            String series = served.stream()
                    .filter(line -> line.startsWith(selector.group(1) + "{"))
                    .collect(Collectors.joining("\n"));
            assertThat(series).as(selector.group()).isNotEmpty();
            for (String label : labelsWanted(selector.group())) {
                assertThat(series).as(selector.group()).contains(label);
            }
        }
    }

    /** Prometheus itself adds the label instance, and a dashboard's variable may have any value. */
    private static List<String> labelsWanted(String selector) {
        return MATCHER.matcher(selector)
                .results()
                .filter(matcher -> !matcher.group(1).equals("instance"))
                .flatMap(matcher -> Stream.of(matcher.group(2).split("\\|"))
                        .map(value -> matcher.group(1) + "=\"" + (value.startsWith("$") ? "" : value + "\"")))
                .toList();
    }
}
