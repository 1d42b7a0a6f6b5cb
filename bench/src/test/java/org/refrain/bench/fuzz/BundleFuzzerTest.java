package org.refrain.bench.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.refrain.common.stats.Counter;

class BundleFuzzerTest {
    /** Otherwise the fuzzer would only ever try the seal. */
    @Test
    void itsSeedPassesTheSealAndTheCheck() throws IOException {
        try (BundleFuzzer peer = new BundleFuzzer()) {
            peer.play(Files.readAllBytes(Path.of("src/test/resources/fuzz/Bundle/every-coding")));

            assertThat(peer.count(Counter.FRAMES_OUT)).isEqualTo(18);
            assertThat(peer.count(Counter.DROP_MALFORMED)).isZero();
        }
    }
}
