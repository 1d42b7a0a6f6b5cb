package org.refrain.bench.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestFrames;
import org.refrain.common.bundle.Bundles;
import org.refrain.common.stats.Counter;
import org.refrain.compressor.header.HeaderEncoder;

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

    @Test
    void theNamesThatHeldBundlesLackCountAgainstTheirMemory() {
        ByteBuffer input = ByteBuffer.allocate(1 << 20);
        for (int number = 0; number < 80; number++) {
            byte[] bundle = lacking(number, 1700);
            input.put((byte) number).putShort((short) bundle.length).put(bundle);
        }
        try (BundleFuzzer peer = new BundleFuzzer()) {
            peer.play(Arrays.copyOf(input.array(), input.position()));

            // They are 0.7 MB on the wire, but 43 MB of names.
            assertThat(peer.count(Counter.FRAMES_IN)).isEqualTo(80);
            assertThat(peer.count(Counter.QUEUED_FRAMES)).isBetween(30L, 50L);
        }
    }

    /** One frame, made of runs from so many payloads that nobody has. */
    private static byte[] lacking(int number, int names) {
        byte[] frame = TestFrames.tcpFrame(1000 + number, new byte[names]);
        ByteBuffer bundle = ByteBuffer.allocate(9000).put((byte) 1);
        HeaderEncoder headers = new HeaderEncoder();
        headers.begin(number);
        bundle.position(headers.encode(frame, frame.length, false, Bundles.HAS_RUNS, bundle.array(), 1));
        for (int i = 1; i <= names; i++) {
            bundle.put((byte) (Bundles.NEW_SOURCE | (i == names ? Bundles.LAST_RUN : 0)))
                    .putInt(number * names + i);
        }
        return Arrays.copyOf(bundle.array(), bundle.position() + Bundles.CHECK_BYTES);
    }
}
