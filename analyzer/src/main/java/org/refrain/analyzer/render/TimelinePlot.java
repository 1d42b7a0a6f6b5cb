package org.refrain.analyzer.render;

import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Figures;
import org.refrain.common.settings.Units;

/** The link's load over time, with and without Refrain. The drawing stretches to the page; its labels are HTML and do not. */
final class TimelinePlot {
    private static final int HEIGHT = 1000;
    private static final int STEPS = 4;
    private static final int MAX_TICKS = 6;

    private TimelinePlot() {}

    static Markup of(List<Breakdown.Interval> intervals) {
        if (intervals.size() < 2) {
            return Markup.of("<p class=\"note\">The capture is too brief to plot.</p>");
        }
        double seconds = intervals.get(0).seconds();
        long peak = intervals.stream()
                .mapToLong(each -> Math.max(each.plainBytes(), each.wireBytes()))
                .max()
                .orElseThrow();
        double topRate = STEPS * roundUp(8 * peak / seconds / STEPS);
        double topBytes = topRate * seconds / 8;
        double tickSeconds = roundUpTime(seconds * intervals.size() / MAX_TICKS);
        int ticks = (int) Math.ceil(seconds * intervals.size() / tickSeconds);
        double width = ticks * tickSeconds / seconds;
        List<Integer> steps = IntStream.rangeClosed(0, STEPS).boxed().toList();
        return Markup.of(
                """
                <figure class="plot">
                <div class="y">{}</div>
                <svg viewBox="0 0 {} {}" preserveAspectRatio="none" role="img" aria-label="Load on the link over time">
                <path class="plain" d="{}"/><path class="wire" d="{}"/>{}
                </svg>
                <div class="x">{}</div>
                <figcaption><span class="key plain">without Refrain</span> <span class="key wire">with Refrain</span></figcaption>
                </figure>""",
                Markup.each(
                        steps,
                        step -> label(Units.formatBitRate(topRate * (STEPS - step) / STEPS)
                                .replace(".0", ""))),
                width,
                HEIGHT,
                outline(intervals, Breakdown.Interval::plainBytes, topBytes),
                outline(intervals, Breakdown.Interval::wireBytes, topBytes),
                Markup.each(
                        steps,
                        step -> Markup.of("<path class=\"grid\" d=\"M0 {}H{}\"/>", HEIGHT * step / STEPS, width)),
                Markup.each(
                        IntStream.rangeClosed(0, ticks).boxed().toList(),
                        tick -> label(Figures.duration(tick * tickSeconds))));
    }

    private static Markup label(String text) {
        return Markup.of("<span>{}</span>", text);
    }

    private static String outline(
            List<Breakdown.Interval> intervals, ToLongFunction<Breakdown.Interval> bytes, double topBytes) {
        return intervals.stream()
                .map(interval -> "V" + Math.round(HEIGHT * (1 - bytes.applyAsLong(interval) / topBytes)) + "h1")
                .collect(Collectors.joining("", "M0 " + HEIGHT, "V" + HEIGHT + "Z"));
    }

    private static double roundUpTime(double seconds) {
        int unit = seconds <= 30 ? 1 : seconds <= 1800 ? 60 : 3600;
        return unit * roundUp(seconds < 1 ? seconds : Math.ceil(seconds / unit));
    }

    /** The next number that makes a round label. */
    private static double roundUp(double value) {
        double decade = Math.pow(10, Math.floor(Math.log10(value)));
        return Stream.of(1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0)
                .map(factor -> factor * decade)
                .filter(round -> round >= value)
                .findFirst()
                .orElse(10 * decade);
    }
}
