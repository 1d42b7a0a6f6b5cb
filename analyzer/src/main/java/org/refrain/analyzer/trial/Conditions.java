package org.refrain.analyzer.trial;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.refrain.common.Failure;
import org.refrain.common.settings.Limits;
import org.refrain.common.settings.LinkSettings;

/**
 * The WAN between the two boxes.
 *
 * @param lossPercent the share of frames lost at random, in each direction
 * @param bitsPerSecond the rate of each direction, or 0 if it is not known
 */
public record Conditions(int mtu, double lossPercent, Duration roundTrip, long bitsPerSecond) {
    public static final Conditions PERFECT = new Conditions(1500, 0, Duration.ZERO);

    private static final long LEAST_BITS_PER_SECOND = 8000;

    public Conditions {
        Limits.require("--mtu", mtu, LinkSettings.MIN_MTU, 65_535);
        if (!(lossPercent >= 0 && lossPercent <= 30)) {
            throw Failure.usage("--loss " + lossPercent + "% is out of range", "use 0% to 30%");
        }
        if (roundTrip.isNegative() || roundTrip.toMillis() > 3000) {
            throw Failure.usage("--rtt " + roundTrip.toMillis() + "ms is out of range", "use 0ms to 3s");
        }
        if (bitsPerSecond != 0 && bitsPerSecond < LEAST_BITS_PER_SECOND) {
            throw Failure.usage("--rate " + bitsPerSecond + "bit is too slow", "use 8kbit or more, like 2mbit");
        }
    }

    /** A link of unknown rate. */
    public Conditions(int mtu, double lossPercent, Duration roundTrip) {
        this(mtu, lossPercent, roundTrip, 0);
    }

    /** How long the line takes for so many bytes, or 0 if its rate is not known. */
    public double secondsFor(long bytes) {
        return bitsPerSecond == 0 ? 0 : (double) Byte.SIZE * bytes / bitsPerSecond;
    }

    /** Reads {@code 0.5%}, with or without the sign. */
    public static double parsePercent(String text) {
        return number(text.strip().replaceFirst("%$", ""))
                .orElseThrow(() -> Failure.usage("'" + text + "' is not a percentage", "write it like 0.5%"));
    }

    /** Reads {@code 600ms} or {@code 0.6s}. A bare number is milliseconds, as ping prints them. */
    public static Duration parseTime(String text) {
        String time = text.strip().toLowerCase(Locale.ROOT);
        double unitNs = time.endsWith("s") && !time.endsWith("ms") ? 1e9 : 1e6;
        return number(time.replaceFirst("m?s$", ""))
                .map(count -> Duration.ofNanos(Math.round(count * unitNs)))
                .orElseThrow(() -> Failure.usage("'" + text + "' is not a time", "write it like 600ms or 0.6s"));
    }

    private static Optional<Double> number(String text) {
        return Optional.of(text.strip())
                .filter(digits -> digits.matches("\\d*\\.?\\d+"))
                .map(Double::valueOf);
    }
}
