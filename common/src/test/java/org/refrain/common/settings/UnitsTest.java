package org.refrain.common.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({"200M,209715200", "200MB,209715200", "200 mib,209715200", "2 GiB,2147483648", "1.5k,1536", "4096,4096"})
    void sizesAreReadAsPeopleWriteThem(String text, long bytes) {
        assertThat(Units.parseBytes(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({
        "20mbit,20000000",
        "20Mbit/s,20000000",
        "20 Mbps,20000000",
        "20 MBPS,20000000",
        "20M,20000000",
        "1.5 Gb/s,1500000000",
        "9600,9600"
    })
    void ratesAreReadAsPeopleWriteThem(String text, long bitsPerSecond) {
        assertThat(Units.parseBitRate(text)).isEqualTo(bitsPerSecond);
    }

    @ParameterizedTest
    @ValueSource(strings = {"20MB/s", "20 MBps", "fast", "-1mbit", "1,5mbit"})
    void rateThatCouldMeanBytesOrIsNoNumberIsRefused(String text) {
        assertThatThrownBy(() -> Units.parseBitRate(text))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(text);
    }
}
