package org.refrain.appliance.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashSet;
import java.util.HexFormat;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;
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

    @ParameterizedTest
    @CsvSource({
        "ip6 protochain 6, protochain",
        "port 22 or ip protochain 17, protochain",
        "inbound, inbound",
        "outbound and port 22, outbound",
        "ifindex 2, ifindex"
    })
    void filterThatAPeerCouldNotFollowIsRefused(String expression, String word) {
        assertThatThrownBy(() -> FilterCompiler.compile(expression))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("'" + expression + "'", word);
    }

    /** Between them, these use every load, store, operation and jump that libpcap emits. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "len > 60",
                "udp[8:4] >= 0x80000000",
                "udp[udp[9] & 31] & 4 != 0",
                "udp[8:4] + udp[12:4] > udp[16:4]",
                "udp[8:4] - udp[12:4] >= udp[16:4]",
                "udp[8:4] * udp[12:4] > 0x7fffffff",
                "udp[8:2] / (udp[10] & 3) > 20000",
                "udp[8:4] % (udp[12] & 3) = 1",
                "(udp[8] | udp[9]) ^ udp[10] > 127",
                "udp[8] & udp[9] & 3 = udp[10] & 3",
                "udp[8:4] << (udp[12] & 63) > 0xffff",
                "udp[8:4] >> (udp[12] & 63) > 0xff",
                "-udp[8:4] > 0x7fffffff",
                "((udp[8:4] * 3 + 7 - len) / 5 % 1000 << 3 >> 1 ^ 9 | 2) > 2000",
                "not udp[30] > 127"
            })
    void everyInstructionDoesWhatLibpcapsOwnMachineDoes(String expression) throws PcapNativeException {
        Predicate<Frame> ours = FilterCompiler.compile(expression).newMatcher();
        BpfProgram theirs = Pcaps.compileFilter(
                1 << 16,
                DataLinkType.EN10MB,
                expression,
                BpfProgram.BpfCompileMode.OPTIMIZE,
                PcapHandle.PCAP_NETMASK_UNKNOWN);
        Random random = new Random(1);
        Set<Boolean> seen = new HashSet<>();
        for (int i = 0; i < 500; i++) {
            byte[] bytes = new byte[DNS.length() + random.nextInt(40)];
            random.nextBytes(bytes);
            System.arraycopy(DNS.bytes(), 0, bytes, 0, DNS.length());
            boolean matches = theirs.applyFilter(bytes);
            seen.add(matches);
            assertThat(ours.test(Frame.copyOf(bytes)))
                    .as(HexFormat.of().formatHex(bytes))
                    .isEqualTo(matches);
        }
        theirs.free();
        assertThat(seen).hasSize(2);
    }
}
