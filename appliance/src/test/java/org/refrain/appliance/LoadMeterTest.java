package org.refrain.appliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.MILLISECOND;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadMeterTest {
    @ParameterizedTest
    @CsvSource({"0, 20", "1, 20", "3, 0", "10, 0"})
    void onlyPeriodsWithHardlyAnySleepCount(int sleptOfTenMillis, int periodsInASecond) {
        LoadMeter meter = new LoadMeter(0);
        int saturated = 0;
        for (long nowNs = 10 * MILLISECOND; nowNs <= 1000 * MILLISECOND; nowNs += 10 * MILLISECOND) {
            saturated += meter.isSaturatedAfter(nowNs - sleptOfTenMillis * MILLISECOND, nowNs) ? 1 : 0;
        }
        assertThat(saturated).isEqualTo(periodsInASecond);
    }
}
