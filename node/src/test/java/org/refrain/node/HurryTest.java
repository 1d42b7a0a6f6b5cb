package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.stats.Counter;

/** A node whose thread has no time to spare. */
class HurryTest {
    private static final int FILE_BYTES = 200_000;
    private static final int SEGMENT_BYTES = 1400;

    @AutoClose
    private final WirePair pair = new WirePair(settings -> settings).connect();

    private final byte[] file = TestText.random(1, FILE_BYTES);
    private final List<byte[]> sent = new ArrayList<>();

    @Test
    void aRepeatIsStillFoundButNotStoredAgain() {
        sendFileFrom(0);
        long stored = pair.sent(Counter.DICTIONARY_USED_BYTES);
        long crossed = pair.sent(Counter.BYTES_OUT);

        pair.near.onSaturated(pair.nowNs);
        pair.near.onSaturated(pair.nowNs);
        assertThat(pair.sent(Counter.EFFORT_REDUCTION)).isEqualTo(2);
        sendFileFrom(333);

        assertThat(pair.delivered).containsExactlyElementsOf(sent);
        assertThat(pair.sent(Counter.BYTES_OUT) - crossed).isLessThan(FILE_BYTES / 10);
        assertThat(pair.sent(Counter.DICTIONARY_USED_BYTES) - stored).isLessThan(FILE_BYTES / 10);
        assertThat(pair.received(Counter.DICTIONARY_USED_BYTES)).isEqualTo(pair.sent(Counter.DICTIONARY_USED_BYTES));
    }

    @Test
    void effortIsKeptWhileFramesWaitForTheLine() {
        pair.near.setRate(100_000);
        for (int i = 0; i < 20; i++) {
            pair.send(BundleTest.frame(80, i, SEGMENT_BYTES));
        }

        pair.near.onSaturated(pair.nowNs);

        assertThat(pair.sent(Counter.EFFORT_REDUCTION)).isZero();
    }

    private void sendFileFrom(int start) {
        for (int at = start; at + SEGMENT_BYTES <= FILE_BYTES; at += SEGMENT_BYTES) {
            byte[] frame = TestFrames.tcpFrame(80, Arrays.copyOfRange(file, at, at + SEGMENT_BYTES));
            sent.add(frame);
            pair.send(frame);
        }
        pair.run(0.1);
    }
}
