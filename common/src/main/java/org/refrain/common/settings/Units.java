package org.refrain.common.settings;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.refrain.common.Failure;

/** Sizes and rates as people write and read them. */
public final class Units {
    private static final String NUMBER = "(\\d+(?:\\.\\d+)?)\\h*";
    private static final Pattern SIZE =
            Pattern.compile(NUMBER + "(?:([kmgt])i?)?(?:b|bytes?)?", Pattern.CASE_INSENSITIVE);
    // A capital B as in "MB/s" or "MBps" means bytes, and is refused rather than read eight times too low.
    private static final Pattern RATE =
            Pattern.compile(NUMBER + "((?i:[kmgt]))?(?:(?i:bits?(?:/s)?)|b(?:/s|ps)?|BPS)?");
    private static final String PREFIXES = "kmgt";

    private Units() {}

    /** Reads {@code 200M}, {@code 200MB} or {@code 2 GiB}. All are powers of 1024, so that both ends agree. */
    public static long parseBytes(String text) {
        return parse(SIZE.matcher(text.strip()), 1024)
                .orElseThrow(() -> Failure.usage("'" + text + "' is not a size", "write it like 200M or 2 GiB"));
    }

    /** Reads {@code 20mbit} or {@code 20 Mbps} as bits a second, in powers of 1000. */
    public static long parseBitRate(String text) {
        return parse(RATE.matcher(text.strip()), 1000)
                .orElseThrow(() ->
                        Failure.usage("'" + text + "' is not a rate in bits", "write it like 20mbit or 512 kbps"));
    }

    public static String formatBytes(long bytes) {
        return Math.abs(bytes) < 1024
                ? bytes + " B"
                : scale((double) bytes, 1024, List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB"));
    }

    public static String formatBitRate(double bitsPerSecond) {
        return scale(bitsPerSecond, 1000, List.of("bit/s", "kbit/s", "Mbit/s", "Gbit/s"));
    }

    /** An enum constant as options, JSON and metrics spell it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static OptionalLong parse(Matcher matcher, int base) {
        if (!matcher.matches()) {
            return OptionalLong.empty();
        }
        String prefix = matcher.group(2);
        int power = prefix == null ? 0 : PREFIXES.indexOf(prefix.toLowerCase(Locale.ROOT)) + 1;
        BigDecimal value = new BigDecimal(matcher.group(1))
                .multiply(BigDecimal.valueOf(base).pow(power));
        return OptionalLong.of(value.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
    }

    private static String scale(double amount, int base, List<String> units) {
        double value = amount;
        int unit = 0;
        while (Math.abs(value) >= base && unit < units.size() - 1) {
            value /= base;
            unit++;
        }
        return String.format(Locale.ROOT, "%.1f %s", value, units.get(unit));
    }
}
