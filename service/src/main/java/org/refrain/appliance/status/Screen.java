package org.refrain.appliance.status;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lines for a terminal of 80 columns. Text from outside stays text: it cannot move the cursor. */
final class Screen {
    private static final int COLUMNS = 80;
    private static final String LABEL = "  %-13s ";

    private final List<String> lines = new ArrayList<>();

    void line(String pattern, Object... values) {
        wrap(String.format(Locale.ROOT, pattern, values), "  ");
    }

    void row(String label, String text) {
        wrap(LABEL.formatted(label) + text, LABEL.formatted(""));
    }

    void columns(String label, String left, String right) {
        row(label, String.format("%-31s %s", left, right));
    }

    /** At most this many lines; the last then says what is missing. */
    String text(int rows) {
        List<String> shown = new ArrayList<>(lines.subList(0, lines.size() > rows ? rows - 1 : lines.size()));
        if (lines.size() > rows) {
            shown.add("  (" + (lines.size() - shown.size()) + " more lines without --watch)");
        }
        return String.join("\n", shown) + "\n";
    }

    /** A command that ends a cure, after its colon, is moved to the next line whole, so that it can be copied. */
    private void wrap(String text, String indent) {
        String rest = text.replaceAll("\\p{Cc}", " ").stripTrailing();
        while (rest.length() > COLUMNS) {
            int colon = rest.lastIndexOf(": ", COLUMNS - 1) + 1;
            boolean tailFits = colon > indent.length() && indent.length() + rest.length() - colon <= COLUMNS;
            int space = tailFits && colon > COLUMNS / 2 ? colon : rest.lastIndexOf(' ', COLUMNS);
            int end = space > indent.length() ? space : COLUMNS;
            lines.add(rest.substring(0, end));
            rest = indent + rest.substring(end).stripLeading();
        }
        lines.add(rest);
    }
}
