package org.refrain.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** Prints a table row by row, ready to be pasted into the docs. */
public final class Markdown {
    private Markdown() {}

    public static void header(String... columns) {
        System.out.println("\n| " + String.join(" | ", columns) + " |");
        System.out.println("|" + "---|".repeat(columns.length));
    }

    @FormatMethod
    public static void row(String format, Object... values) {
        System.out.println("| " + String.format(Locale.ROOT, format, values) + " |");
    }
}
