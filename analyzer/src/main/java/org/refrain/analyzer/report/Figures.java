package org.refrain.analyzer.report;

import java.util.List;
import java.util.Locale;

/** Numbers as reports print them. */
public final class Figures {
    private Figures() {}

    /** To two decimals, and 0 of nothing. */
    public static double percentOf(long part, long whole) {
        return whole == 0 ? 0 : Math.round(1e4 * part / whole) / 100.0;
    }

    public static double savedPercent(long plainBytes, long wireBytes) {
        return percentOf(plainBytes - wireBytes, plainBytes);
    }

    public static String percent(double percent) {
        return tenths(percent) + "%";
    }

    public static String percent(long part, long whole) {
        return percent(percentOf(part, whole));
    }

    public static String tenths(double value) {
        return Double.toString(Math.round(value * 10) / 10.0);
    }

    /** A size as {@code --dictionary} takes it. */
    public static String size(long bytes) {
        int power = Math.min(4, Long.numberOfTrailingZeros(bytes) / 10);
        return (bytes >> (10 * power)) + List.of("", "K", "M", "G", "T").get(power);
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    public static String duration(double seconds) {
        if (seconds > 0 && seconds < 1) {
            return plain(seconds * 1000) + " ms";
        }
        if (seconds < 120) {
            return plain(seconds) + " s";
        }
        return seconds < 7200 ? plain(seconds / 60) + " min" : plain(seconds / 3600) + " h";
    }

    private static String plain(double value) {
        return tenths(value).replace(".0", "");
    }
}
