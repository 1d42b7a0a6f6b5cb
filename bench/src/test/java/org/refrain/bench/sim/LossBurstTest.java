package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;

/** A queue overflows, and the senders know of it before the compressor does. */
class LossBurstTest extends LinkCase {
    private static final int SEQUENCE_OFFSET = 38;

    LossBurstTest() {
        network.near.dictionaryBytes = 16 << 20;
        network.far.dictionaryBytes = 16 << 20;
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void retransmissionsArriveAsSoonAsOnACable(Scheme scheme) {
        start(scheme);
        byte[][] window = segments(TestText.random(1, 600 * 1400));
        IntStream.range(0, window.length).forEach(i -> Bytes.put32(window[i], SEQUENCE_OFFSET, 1400 * (i + 1)));
        byte[][] lost = Arrays.copyOf(window, 500);
        framesToLose = lost.length;

        burst(window);
        burst(lost);
        network.run(ROUND_TRIP / 2);

        assertThat(delivered).hasSize(window.length).endsWith(lost);
        assertThat(received(Counter.FRAMES_HELD)).isZero();
    }

    @Test
    void aRetransmissionStillRefersToWhatIsKnownToHaveArrived() {
        start();
        byte[][] window = segments(TestText.random(1, 2 * 1400));
        Bytes.put32(window[1], SEQUENCE_OFFSET, 1500);
        send(window);
        network.run(SECOND);

        assertThat(send(window[0])).isLessThan(100);
    }

    @Test
    void resentDatagramsAreAllRepairedOutOfWhatTheySaved() {
        start(Scheme.PACKET);
        byte[][] datagrams = datagrams(400);
        framesToLose = datagrams.length;

        burst(datagrams);
        burst(datagrams);
        network.run(ROUND_TRIP * 3 / 2);

        assertThat(delivered).containsExactly(datagrams);
    }

    @Test
    void beyondTheBudgetARefusalFreesTheFlowWithinARoundTrip() {
        start(Scheme.PACKET);
        byte[][] datagrams = datagrams(2000);
        byte[] next = TestFrames.udpFrame(9, TestText.random(-2, 100));
        framesToLose = datagrams.length;

        burst(datagrams);
        burst(datagrams);
        burst(next);
        network.run(ROUND_TRIP * 3 / 2);

        assertThat(delivered).endsWith(next);
        assertThat(sent(Counter.DROP_RECOVERY_LIMIT)).isPositive().isEqualTo(received(Counter.DROP_UNRECOVERED));
    }

    @Test
    void aRejectThatCrossesItsRepairDrawsNoSecondOne() {
        start();
        List<byte[]> stalled = new ArrayList<>();
        network.backwardGate = frame -> !stalled.add(frame.toByteArray());
        framesToLose = 1;
        send(random(1), random(1));
        network.run(4 * ROUND_TRIP);
        assertThat(received(Counter.REJECTS)).isEqualTo(2);

        for (byte[] frame : stalled) {
            network.near.node().onWanFrame(Frame.copyOf(frame), network.nowNs());
            network.run(5 * Moment.MILLISECOND);
        }
        network.run(ROUND_TRIP);

        assertThat(delivered).containsExactly(random(1));
        assertThat(sent(Counter.REPAIRS)).isOne();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"8100 000%d 0800", "8864 1100 000%d 0406 0021", "8847 000%d0140", "8847 000%d0140 00000000"})
    void aMissOnATrunkHoldsOnlyItsOwnCustomer(String header) {
        start(Scheme.MATCH);
        framesToLose = 1;

        send(onTrunk(header, 1, 1), onTrunk(header, 1, 1), onTrunk(header, 1, 2), onTrunk(header, 2, 3));
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(onTrunk(header, 2, 3), onTrunk(header, 1, 1), onTrunk(header, 1, 2));
    }

    /** All customers use the same addresses and ports. After a control word, a pseudowire may carry any bytes. */
    private static byte[] onTrunk(String header, int customer, int seed) {
        byte[] frame = TestFrames.udpFrame(9, TestText.random(seed, 1000));
        return TestFrames.join(
                Arrays.copyOf(frame, 12),
                TestFrames.hex(header.formatted(customer)),
                Arrays.copyOfRange(frame, header.endsWith("00000000") ? 42 : 14, frame.length));
    }

    private void burst(byte[]... frames) {
        for (byte[] frame : frames) {
            network.offer(network.near, Frame.copyOf(frame));
        }
    }

    private static byte[][] datagrams(int count) {
        return IntStream.range(0, count)
                .mapToObj(seed -> TestFrames.udpFrame(9, TestText.random(seed, 1400)))
                .toArray(byte[][]::new);
    }
}
