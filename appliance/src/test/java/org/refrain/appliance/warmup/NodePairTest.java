package org.refrain.appliance.warmup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.node.NodeSettings;

class NodePairTest {
    /** A pair that never met would forward plainly, and warm nothing. */
    @ParameterizedTest
    @CsvSource({"2, 0", "2, 64000", "1, 0"})
    void burstsTakeEveryPathThatSaves(int protocol, long bitsPerSecond) {
        LinkSettings link = new LinkSettings(Role.DECOMPRESSOR, LinkSettings.DEFAULT_ETHER_TYPE, 1, 1500, null);
        NodeSettings settings = new NodeSettings(link, Encoding.defaultFor(Scheme.MATCH), bitsPerSecond);

        try (NodePair pair = new NodePair(settings.withProtocol(protocol))) {
            for (int burst = 0; burst < 12; burst++) {
                pair.carryBurst();
            }

            Counters counters = pair.arrived().counters();
            assertThat(counters.get(Counter.PROTOCOL)).isEqualTo(protocol);
            assertThat(counters.get(Counter.FRAMES_OUT)).isEqualTo(12 * 16);
            assertThat(counters.get(Counter.SAVED_WHOLE_BYTES)).isPositive();
            assertThat(counters.get(Counter.SAVED_PARTIAL_BYTES)).isPositive();
            assertThat(counters.get(Counter.SAVED_COMPRESSION_BYTES)).isPositive();
        }
    }
}
