package org.refrain.analyzer.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CaptureClockTest {
    @Test
    void jitterIsIgnoredAndJumpsAreClosedUp() {
        CaptureClock clock = new CaptureClock();
        long year = Duration.ofDays(365).toNanos();

        assertThat(LongStream.of(year, year + 10, year + 5, year + 20, 0, 7, 2 * year, 2 * year + 3)
                        .map(clock::advanceTo))
                .containsExactly(0L, 10L, 10L, 20L, 20L, 27L, 27L, 30L);
        assertThat(clock.jumps()).isEqualTo(2);
    }
}
