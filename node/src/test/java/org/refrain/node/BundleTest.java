package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.Twins;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;

class BundleTest {
    @Test
    void frameOnAnIdleLinkLeavesAtOnceAndABatchSharesADatagram() {
        try (WirePair pair = new WirePair().connect()) {
            byte[][] batch =
                    IntStream.range(0, 20).mapToObj(i -> frame(80, i, 20)).toArray(byte[][]::new);
            pair.send(batch);

            assertThat(pair.onWan).filteredOn(frame -> frame.length > 100).hasSize(1);
            pair.run(0.0195);
            assertThat(pair.delivered).containsExactly(batch);
        }
    }

    @Test
    void frameLongerThanTheWansMtuCrossesInPieces() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] jumbo = frame(80, 1, 8960);
            pair.send(jumbo);
            pair.run(1);

            assertThat(pair.delivered).containsExactly(jumbo);
            assertThat(pair.onWan).allMatch(frame -> frame.length <= 1514);
        }
    }

    @Test
    void withoutRepairALostDatagramCostsItsOwnFramesAndNoOthers() {
        try (WirePair pair = new WirePair(settings -> settings.withRepair(false)).connect()) {
            pair.sendAndLose(frame(80, 0, 1400));
            // The repeat refers to the lost payload, and the rest would be coded against its header.
            byte[][] later = {frame(80, 0, 1400), frame(80, 1, 1400), frame(80, 2, 1400)};
            Stream.of(later).forEach(pair::send);
            pair.run(2);

            assertThat(pair.delivered).containsExactly(later);
            assertThat(pair.sent(Counter.LOSS_REPAIR_BYTES)).isZero();
        }
    }

    @Test
    void onlyItsOwnFlowWaitsForALostFrame() {
        try (WirePair pair = new WirePair().connect()) {
            pair.sendAndLose(frame(80, 0, 1400));
            pair.send(frame(80, 1, 1400));
            pair.send(frame(81, 2, 1400));
            pair.run(1);

            assertThat(pair.delivered).containsExactly(frame(81, 2, 1400), frame(80, 0, 1400), frame(80, 1, 1400));
        }
    }

    @ParameterizedTest
    @CsvSource({"tcp, 17 0303 0570", "tcp, 5353482d322e30", "udp, c3 00000001", "udp, 04000000"})
    void ciphertextIsNotStoredThoughAnArchiveIs(String transport, String opening) {
        try (WirePair pair = new WirePair().connect()) {
            for (int i = 0; i < 5; i++) {
                byte[] payload = TestText.random(i, 1392);
                byte[] start = i == 0 ? TestFrames.hex(opening) : new byte[0];
                System.arraycopy(start, 0, payload, 0, start.length);
                pair.send(
                        transport.equals("tcp")
                                ? TestFrames.tcpFrame(8000, payload)
                                : TestFrames.udpFrame(8000, payload));
            }
            pair.run(1);
            assertThat(pair.received(Counter.DICTIONARY_ENTRIES)).isZero();
            assertThat(pair.sent(Counter.CIPHERTEXT_BYTES)).isEqualTo(5 * 1392);

            pair.send(frame(80, 9, 1400));
            assertThat(pair.send(frame(80, 9, 1400))).isLessThan(80);
        }
    }

    @Test
    void bothEndsCountTheSameSavingsAndTheyAddUp() {
        try (WirePair pair = new WirePair().connect()) {
            for (int i = 0; i < 50; i++) {
                pair.send(
                        frame(80, i % 7, 1400), TestFrames.tcpFrame(81, TestText.of(i % 9, 300 + i)), frame(82, i, 0));
            }
            pair.run(1);

            long saved = -pair.sent(Counter.LINK_OVERHEAD_BYTES);
            for (Counter counter : List.of(
                    Counter.SAVED_WHOLE_BYTES,
                    Counter.SAVED_PARTIAL_BYTES,
                    Counter.SAVED_COMPRESSION_BYTES,
                    Counter.SAVED_HEADER_BYTES)) {
                assertThat(pair.received(counter))
                        .as(counter.name())
                        .isPositive()
                        .isEqualTo(pair.sent(counter));
                saved += pair.sent(counter);
            }
            assertThat(pair.sent(Counter.BYTES_IN) - pair.sent(Counter.BYTES_OUT))
                    .isEqualTo(saved);
            assertThat(pair.received(Counter.BYTES_IN)).isEqualTo(pair.sent(Counter.BYTES_OUT));
        }
    }

    @Test
    void payloadCraftedToPassForAnotherIsCaughtAndRepaired() {
        // The twins share an MD5 name, which this scheme keeps in bundles.
        Encoding packet = Encoding.defaultFor(Scheme.PACKET);
        try (WirePair pair = new WirePair(settings ->
                        new NodeSettings(settings.link(), packet, settings.bitsPerSecond()).withRepair(false))
                .connect()) {
            byte[] decoy = TestFrames.tcpFrame(80, Twins.FOUND.decoy());
            byte[] victim = TestFrames.tcpFrame(80, Twins.FOUND.victim());
            // Until the first bundle the far box stores plain frames, so this one is in its dictionary alone.
            pair.far.onWanFrame(Frame.copyOf(decoy), pair.nowNs);
            pair.sendAndLose(victim);
            pair.send(victim);
            pair.run(2);

            assertThat(pair.received(Counter.CHECK_FAILURES)).isPositive();
            assertThat(pair.delivered).containsExactly(decoy, victim);
        }
    }

    static byte[] frame(int port, int seed, int payloadBytes) {
        return TestFrames.tcpFrame(port, TestText.random(seed, payloadBytes));
    }
}
