package org.refrain.service.page;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A piece of the page. Markup comes from templates alone, so names and other outside text stay text. */
final class Html {
    static final Html NOTHING = new Html("");

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    /** Fills a format string. Every value is escaped, unless it is a number or a piece itself. */
    static Html of(String template, Object... values) {
        Object[] safe = Stream.of(values)
                .map(value -> value instanceof Html || value instanceof Number ? value : escape(value.toString()))
                .toArray();
        return new Html(String.format(Locale.ROOT, template, safe));
    }

    static Html join(Stream<Html> pieces) {
        return new Html(pieces.map(Html::toString).collect(Collectors.joining()));
    }

    static Html join(Html... pieces) {
        return join(Stream.of(pieces));
    }

    static Html section(String heading, Html... content) {
        return of("<section><h2>%s</h2>%s</section>", heading, join(content));
    }

    static Html note(String text) {
        return of("<p class=\"note\">%s</p>", text);
    }

    /** A row of a table, whose bar is as long as its share of the longest. */
    static Html bar(String label, String kind, long amount, long longest, String figure) {
        return of(
                "<tr><th>%s<td class=\"bar\"><svg class=\"%s\"><rect width=\"%.1f%%\" height=\"100%%\"/></svg><td>%s",
                label, kind, 100.0 * Math.abs(amount) / Math.max(1, longest), figure);
    }

    private static String escape(String text) {
        StringBuilder safe = new StringBuilder();
        text.chars().forEach(each -> safe.append("&<>\"'".indexOf(each) < 0 ? (char) each : "&#" + each + ";"));
        return safe.toString();
    }

    @Override
    public String toString() {
        return markup;
    }
}
