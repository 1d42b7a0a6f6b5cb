package org.refrain.service.usage;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Says which day it is, or that the clock cannot be believed just now. A box without a battery boots in 1970 or at its
 * last shutdown, and a bad time source can send it anywhere for a moment.
 */
final class DayClock {
    static final Duration SETTLING = Duration.ofMinutes(10);
    private static final Duration JUMP = Duration.ofHours(1);
    /** Before this program was written, so only an unset clock shows an earlier year. */
    private static final int FIRST_YEAR = 2025;

    private final LocalDate lastRecorded;
    private @Nullable ZonedDateTime previous;
    private long previousNs;
    private long believedFromNs;

    DayClock(LocalDate lastRecorded) {
        this.lastRecorded = lastRecorded;
    }

    /** Takes both clocks at one moment. Null until the wall clock has run steadily since it was last in doubt. */
    @Nullable
    LocalDate today(ZonedDateTime now, long nowNs) {
        if (previous == null) {
            believedFromNs = nowNs + (now.toLocalDate().isBefore(lastRecorded) ? SETTLING.toNanos() : 0);
        } else if (Duration.between(previous.plusNanos(nowNs - previousNs), now)
                        .abs()
                        .compareTo(JUMP)
                > 0) {
            believedFromNs = nowNs + SETTLING.toNanos();
        }
        previous = now;
        previousNs = nowNs;
        return nowNs - believedFromNs >= 0 && now.getYear() >= FIRST_YEAR ? now.toLocalDate() : null;
    }
}
