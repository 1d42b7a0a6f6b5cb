package org.refrain.analyzer.render;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** HTML that is safe to put in a page. Text gets into it only by being escaped. */
final class Markup {
    static final Markup NOTHING = new Markup("");

    private static final Pattern SLOT = Pattern.compile("\\{}");

    private final String html;

    private Markup(String html) {
        this.html = html;
    }

    /** Fills each {@code {}} of a trusted template with a value: markup as it is, and anything else as text. */
    static Markup of(String template, Object... values) {
        String[] parts = SLOT.split(template, -1);
        if (parts.length != values.length + 1) {
            throw new IllegalArgumentException(values.length + " values do not fit " + template);
        }
        StringBuilder html = new StringBuilder(parts[0]);
        for (int i = 0; i < values.length; i++) {
            html.append(values[i] instanceof Markup markup ? markup.html : escape(values[i].toString()))
                    .append(parts[i + 1]);
        }
        return new Markup(html.toString());
    }

    static <T> Markup each(List<T> items, Function<T, Markup> markup) {
        return new Markup(items.stream().map(item -> markup.apply(item).html).collect(Collectors.joining(" ")));
    }

    /** A trusted template that lies beside this class. */
    static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Markup.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return html;
    }

    private static String escape(String text) {
        return Wording.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
