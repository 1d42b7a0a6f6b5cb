package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.link.PlainOutbound;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;
import org.refrain.compressor.pacing.Pacer;

class PacingTest extends LinkCase {
    private static final byte[] CALL = TestFrames.udpFrame(5060, TestText.random(1, 20));

    PacingTest() {
        network.near.bitsPerSecond = 2_000_000;
    }

    @Test
    void theRateCountsEncodedBytesAndWhatIsDroppedIsNeverLearned() {
        start();

        long onLine = send(segments(TestText.of(1, 5000 * 1400)));

        // Five seconds at 250,000 bytes, less the line's own overhead and the models.
        assertThat(onLine).isBetween(1_100_000L, 1_250_000L);
        assertThat(delivered.size() * 1454L).isGreaterThan(onLine * 3 / 2);
        assertThat(sent(Counter.DROP_PACING)).isPositive();
        assertThat(sent(Counter.CAUTIOUS) + received(Counter.REJECTS)).isZero();
    }

    @Test
    void aCallDoesNotWaitBehindABulkTransfer() {
        start();
        send(segments(TestText.random(1, 1000 * 1400)));
        delivered.clear();

        send(CALL);
        network.run(ROUND_TRIP / 2 + 7 * Moment.MILLISECOND);

        assertThat(sent(Counter.QUEUED_FRAMES)).as("a second of the line waits").isGreaterThan(250_000 / 1478);
        assertThat(delivered).contains(CALL);

        network.near.node().sayGoodbye(network.nowNs());
        assertThat(sent(Counter.QUEUED_FRAMES)).as("nothing waits out a bypass").isZero();
    }

    @Test
    void aDecompressorAllowsForTheRoundTripThatItsPeerMeasured() {
        WanChannel wan = plainChannel();
        wan.inboundCounters().set(Counter.ROUND_TRIP_MICROS, 600_000);
        try (Pacer pacer = new Pacer(2_000_000, 1600, wan, new PlainOutbound(wan))) {
            // A quarter of a second of the line, which is less than half the round trip.
            IntStream.range(0, 40).forEach(i -> pacer.onLanFrame(Frame.copyOf(random(i)), 0));
            LongStream.range(0, 400).forEach(ms -> pacer.onTick(ms * Moment.MILLISECOND));
        }
        assertThat(wan.outboundCounters().get(Counter.FRAMES_OUT)).isEqualTo(40);
    }

    @Test
    void aMarkedCallLosesNothingBesideFortyDownloads() {
        byte[] voice = TestFrames.udpFrame(5004, TestText.random(1, 172));
        voice[15] = (byte) (46 << 2);
        start();
        for (int i = 0; i < 500; i++) {
            for (int download = i % 8; download < 40; download += 8) {
                byte[] segment = TestFrames.tcpFrame(1000 + download, TestText.random(40 * i + download, 1400));
                network.offer(network.near, Frame.copyOf(segment));
            }
            network.offer(network.near, Frame.copyOf(voice));
            network.run(20 * Moment.MILLISECOND);
        }
        network.run(ROUND_TRIP / 2);

        assertThat(sent(Counter.DROP_PACING)).isPositive();
        assertThat(delivered).filteredOn(frame -> Arrays.equals(frame, voice)).hasSize(500);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 1514, 9014, 65_549})
    void theRateHoldsForFramesOfAnyLengthAtTheirCostOnTheWire(int length) {
        WanChannel wan = plainChannel();
        try (Pacer pacer = new Pacer(2_000_000, 1600, wan, new PlainOutbound(wan))) {
            Frame frame = new Frame(length).setLength(length);
            for (long nowNs = 0; nowNs < 4 * SECOND; nowNs += SECOND / 5000) {
                pacer.onLanFrame(frame, nowNs);
                pacer.onTick(nowNs);
            }
        }
        int cost = Math.max(60, length) + 24;
        assertThat(wan.sentFrames() * cost).isBetween(999_000L, 1_001_000L + cost);
    }

    @Test
    void aFullQueueShedsFromItsLongestFlow() {
        start();
        send(CALL, CALL);
        for (int i = 0; i < 20_000; i++) {
            network.offer(network.near, Frame.copyOf(i % 1000 == 0 ? CALL : random(i)));
        }
        assertThat(sent(Counter.QUEUED_FRAMES)).isLessThan(8000);

        network.run(SECOND / 10);
        assertThat(delivered).filteredOn(frame -> Arrays.equals(frame, CALL)).hasSize(22);
    }

    private static WanChannel plainChannel() {
        return new WanChannel(
                new LinkSettings(Role.DECOMPRESSOR, LinkSettings.DEFAULT_ETHER_TYPE, 1, 1500, null),
                () -> 1,
                frame -> {});
    }
}
