package org.refrain.bench.live;

import com.google.errorprone.annotations.FormatMethod;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Draws the matrix as SVG: a panel for each link and congestion control, with gain against loss on a log scale. */
final class GainPlot {
    private static final int PANEL_WIDTH = 220;
    private static final int LEFT = 50;
    private static final int TOP = 70;
    private static final int BOTTOM = 310;
    private static final double LOWEST_GAIN = 0.5;
    private static final double HIGHEST_GAIN = 1000;
    private static final List<String> COLOURS = List.of("#0072b2", "#009e73", "#d55e00");
    private static final List<String> LOSSES =
            Condition.all().stream().map(Condition::loss).distinct().toList();

    private final StringBuilder svg = new StringBuilder();

    private GainPlot() {}

    static String draw(List<Cell> cells) {
        Map<String, List<Cell>> panels = cells.stream()
                .collect(Collectors.groupingBy(
                        cell -> cell.condition.link() + ", " + cell.condition.tcp(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        GainPlot plot = new GainPlot();
        plot.frame(LEFT + PANEL_WIDTH * Math.max(panels.size(), 3));
        int left = LEFT;
        for (Map.Entry<String, List<Cell>> panel : panels.entrySet()) {
            plot.panel(left, panel.getKey(), panel.getValue());
            left += PANEL_WIDTH;
        }
        return plot.svg + "</svg>\n";
    }

    private void frame(int width) {
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d 355' font-family='sans-serif' font-size='13' text-anchor='middle'>",
                width);
        add("<rect width='100%%' height='100%%' fill='white'/>");
        add(
                "<text x='%d' y='24' text-anchor='start' font-size='15'>Goodput as a multiple of a plain bridge's</text>",
                LEFT);
        add("<text x='%d' y='348'>frames lost in each direction</text>", (width + LEFT) / 2);
        for (Content content : Content.values()) {
            add(
                    "<text x='%d' y='24' fill='%s'>● %s</text>",
                    width - 260 + 95 * content.ordinal(), colour(content), content);
        }
    }

    private void panel(int left, String title, List<Cell> cells) {
        add("<text x='%d' y='56' font-weight='bold'>%s</text>", left + 100, title);
        for (int gain : new int[] {1, 10, 100, 1000}) {
            add("<path d='M%d %.1fh200' stroke='%s'/>", left, y(gain), gain == 1 ? "#444" : "#ddd");
            if (left == LEFT) {
                add("<text x='%d' y='%.1f' text-anchor='end'>%d×</text>", left - 6, y(gain) + 4, gain);
            }
        }
        LOSSES.forEach(loss -> add("<text x='%d' y='%d'>%s</text>", x(left, loss), BOTTOM + 16, loss));
        for (Content content : Content.values()) {
            curve(
                    left,
                    colour(content),
                    cells.stream().filter(cell -> cell.content == content).toList());
        }
    }

    private void curve(int left, String colour, List<Cell> cells) {
        StringJoiner points = new StringJoiner(" ");
        for (Cell cell : cells) {
            int x = x(left, cell.condition.loss());
            double error = Double.isNaN(cell.gainError()) ? 0 : cell.gainError();
            points.add(x + "," + Math.round(y(cell.gain())));
            add("<circle cx='%d' cy='%.1f' r='3.5' fill='%s'/>", x, y(cell.gain()), colour);
            add("<path d='M%d %.1fV%.1f' stroke='%s'/>", x, y(cell.gain() - error), y(cell.gain() + error), colour);
        }
        add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
    }

    private static String colour(Content content) {
        return COLOURS.get(content.ordinal());
    }

    private static int x(int left, String loss) {
        return left + 25 + 50 * LOSSES.indexOf(loss);
    }

    private static double y(double gain) {
        double share = Math.log(Math.max(gain, LOWEST_GAIN) / LOWEST_GAIN) / Math.log(HIGHEST_GAIN / LOWEST_GAIN);
        return BOTTOM - share * (BOTTOM - TOP);
    }

    @FormatMethod
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
