package org.refrain.appliance.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.Failure;
import org.refrain.common.frame.Frame;

class FilterCompilerTest {
    /** UDP from 10.0.0.1 port 1000 to 10.0.0.2 port 53. */
    private static final Frame DNS = Frame.copyOf(HexFormat.of()
            .parseHex(
                    "0200000000020200000000010800" + "4500001c00000000401100000a0000010a000002" + "03e8003500080000"));

    @ParameterizedTest
    @CsvSource({"udp port 53,true", "tcp port 53,false", "net 10.0.0.0/8,true", "host 10.0.0.3,false", "' ',false"})
    void compiledFilterMatchesAsTcpdumpWould(String expression, boolean matches) {
        assertThat(FilterCompiler.compile(expression).newMatcher().test(DNS)).isEqualTo(matches);
    }

    @Test
    void badFilterIsQuotedWithAnExample() {
        assertThatThrownBy(() -> FilterCompiler.compile("prot 22"))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("'prot 22'", "tcpdump");
    }
}
