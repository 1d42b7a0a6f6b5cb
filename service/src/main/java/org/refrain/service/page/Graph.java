package org.refrain.service.page;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Series of a {@link History} on one scale, as SVG. */
final class Graph {
    private static final int HEIGHT = 100;

    /** @param kind its class in the style sheet */
    record Line(String label, String kind, List<Double> values) {}

    private Graph() {}

    /** The scale reaches at least {@code leastTop}, so that noise on a quiet link does not look like an event. */
    static Html of(String heading, DoubleFunction<String> format, double leastTop, Line... lines) {
        List<Line> all = List.of(lines);
        double top = roundedUp(all.stream()
                .flatMapToDouble(line -> line.values.stream().mapToDouble(value -> value))
                .filter(Double::isFinite)
                .reduce(leastTop, Math::max));
        return Html.section(
                heading,
                Html.of("<p class=\"legend\">%s</p>", Html.join(all.stream().map(line -> legend(line, format)))),
                Html.of("<p class=\"axis\">%s</p>", format.apply(top)),
                Html.of(
                        "<svg class=\"graph\" viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\">%s</svg>",
                        History.POINTS - 1, HEIGHT, Html.join(all.stream().map(line -> path(line, top)))),
                Html.of(
                        "<p class=\"axis\"><span>%d min ago</span><span>now</span></p>",
                        History.STEP.multipliedBy(History.POINTS).toMinutes()));
    }

    private static Html legend(Line line, DoubleFunction<String> format) {
        double latest = line.values.isEmpty() ? Double.NaN : line.values.get(line.values.size() - 1);
        return Html.of(
                "<span><i class=\"%s\"></i>%s <b>%s</b></span>",
                line.kind, line.label, Double.isNaN(latest) ? "unknown" : format.apply(latest));
    }

    /** Each stretch of known values is a line, with the area under it. */
    private static Html path(Line line, double top) {
        StringBuilder stroke = new StringBuilder();
        StringBuilder area = new StringBuilder();
        double[] values = line.values.stream().mapToDouble(value -> value).toArray();
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                continue;
            }
            int x = History.POINTS - values.length + i;
            String point = x + " " + Math.round(HEIGHT * (1 - values[i] / top));
            boolean begins = i == 0 || Double.isNaN(values[i - 1]);
            boolean ends = i == values.length - 1 || Double.isNaN(values[i + 1]);
            stroke.append(begins ? "M" : " ").append(point);
            area.append(begins ? "M" + x + " " + HEIGHT : "")
                    .append(' ')
                    .append(point)
                    .append(ends ? "V" + HEIGHT : "");
        }
        return Html.of("<g class=\"%s\"><path class=\"area\" d=\"%s\"/><path d=\"%s\"/></g>", line.kind, area, stroke);
    }

    /** To 1, 2 or 5 times a power of ten. */
    private static double roundedUp(double peak) {
        double power = Math.pow(10, Math.floor(Math.log10(peak)));
        return DoubleStream.of(1, 2, 5, 10)
                .map(step -> step * power)
                .filter(top -> top >= peak)
                .findFirst()
                .orElse(peak);
    }
}
