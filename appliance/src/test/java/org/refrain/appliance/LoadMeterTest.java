package org.refrain.appliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.link.Moment.MILLISECOND;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadMeterTest {
    @ParameterizedTest
    @CsvSource({"0, 20", "1, 20", "3, 0", "10, 0"})
    void onlyPeriodsWithHardlyAnySleepCount(int sleptOfTenMillis, int periodsInASecond) {
        assertThat(saturatedPeriods(new LoadMeter(0), sleptOfTenMillis)).isEqualTo(periodsInASecond);
    }

    @ParameterizedTest
    @CsvSource({"7, 20", "8, 0"})
    void jobIsBusyAtItsOwnShare(int sleptOfTenMillis, int periodsInASecond) {
        assertThat(saturatedPeriods(new LoadMeter(75, 0), sleptOfTenMillis)).isEqualTo(periodsInASecond);
    }

    private static int saturatedPeriods(LoadMeter meter, int sleptOfTenMillis) {
        int saturated = 0;
        for (long nowNs = 10 * MILLISECOND; nowNs <= 1000 * MILLISECOND; nowNs += 10 * MILLISECOND) {
            saturated += meter.isSaturatedAfter(nowNs - sleptOfTenMillis * MILLISECOND, nowNs) ? 1 : 0;
        }
        return saturated;
    }
}
