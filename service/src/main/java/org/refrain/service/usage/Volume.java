package org.refrain.service.usage;

import java.util.List;
import java.util.Locale;
import org.refrain.appliance.status.Traffic;

/** Bytes that crossed the WAN in some period, and those that were kept off it, net of costs. */
public record Volume(long sent, long received, long saved) {
    public static final Volume NONE = new Volume(0, 0, 0);
    private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB", "PB", "EB");

    public Volume plus(Volume other) {
        return new Volume(sent + other.sent, received + other.received, saved + other.saved);
    }

    public long billed() {
        return sent + received;
    }

    /** What would have been billed without Refrain. */
    public long plain() {
        return Math.max(0, billed() + saved);
    }

    public String savedShare() {
        return Traffic.share(saved, plain());
    }

    /** In powers of 1000, as carriers count. */
    public static String format(long bytes) {
        double value = (double) bytes;
        int unit = -1;
        while (Math.abs(value) >= 999.95) {
            value /= 1000;
            unit++;
        }
        return unit < 0 ? bytes + " B" : String.format(Locale.ROOT, "%.1f %s", value, UNITS.get(unit));
    }
}
