package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.Twins;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;

class RecoveryTest extends LinkCase {
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void lostOriginalIsResentAfterOneReject(Scheme scheme) {
        start(scheme);
        byte[] otherFlow = TestFrames.tcpFrame(81, TestText.random(3, 900));
        framesToLose = 1;

        send(random(1), random(1), random(1), random(2), otherFlow);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(otherFlow, random(1), random(1), random(2));
        assertThat(sent(Counter.REJECTS)).isEqualTo(1);
        assertThat(sent(Counter.CAUTIOUS)).isEqualTo(1);
    }

    @Test
    void aChainOfDependentFramesNeedsOnlyItsFirstLink() {
        start(Scheme.MATCH);
        byte[] file = TestText.random(1, 20_000);
        byte[][] overlapping = IntStream.range(0, 20)
                .mapToObj(i -> TestFrames.tcpFrame(80, Arrays.copyOfRange(file, 700 * i, 700 * i + 1400)))
                .toArray(byte[][]::new);
        framesToLose = 1;

        send(overlapping);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(Arrays.copyOfRange(overlapping, 1, 20));
        assertThat(sent(Counter.REPAIRS)).isEqualTo(1);
    }

    @Test
    void aJumboPayloadIsRepairedInPieces() {
        start(Scheme.PACKET);
        byte[] jumbo = TestFrames.udpFrame(9, TestText.random(1, 8900));
        framesToLose = 1;

        send(jumbo, jumbo);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(jumbo);
    }

    @Test
    void aLossyLinkRefersOnlyToWhatWasConfirmedAndLosesNothingMore() {
        network.near.dictionaryBytes = 16 << 20;
        network.far.dictionaryBytes = 16 << 20;
        start(Scheme.MATCH);
        network.forward.reshape(CLEAN.withLoss(0.01), network.nowNs());
        network.backward.reshape(CLEAN.withLoss(0.01), network.nowNs());
        byte[][] file = segments(TestText.random(1, 4_200_000));

        long first = send(file);
        long second = send(file);
        network.run(SECOND);

        assertThat(second).isLessThan(first / 10);
        assertThat(received(Counter.FRAMES_HELD)).isZero();
        assertThat(delivered.size()).isGreaterThanOrEqualTo((int) (2 * file.length - network.forward.droppedFrames()));
        assertThat(sent(Counter.CONTROL_BYTES_SENT) + sent(Counter.CONTROL_BYTES_RECEIVED))
                .isLessThan(sent(Counter.BYTES_IN) / 200);
    }

    @Test
    void cautionEndsOnceTheLinkHasBeenCleanForAMinute() {
        start(Scheme.MATCH);
        framesToLose = 1;
        send(random(1), random(1));
        network.run(50 * SECOND);
        assertThat(sent(Counter.CAUTIOUS)).isEqualTo(1);

        network.run(30 * SECOND);
        assertThat(sent(Counter.CAUTIOUS)).isZero();
    }

    @Test
    void aFrameThatThePortRefusedIsUnlearned() {
        start(Scheme.MATCH);
        framesToLose = 1;
        Frame refused = Frame.copyOf(random(1));
        network.offer(network.near, refused);
        network.near.node().onSendRefused(refused.receipt());

        assertThat(send(random(1))).isEqualTo(random(1).length);
        network.run(2 * SECOND);
        assertThat(sent(Counter.CAUTIOUS)).isZero();
    }

    @Test
    void withoutRepairsAHeldFrameIsGivenUpAndItsFlowGoesOn() {
        start(Scheme.MATCH);
        network.backwardGate = frame -> false;
        framesToLose = 1;

        send(random(1), random(1), random(2));
        network.run(2 * SECOND);

        assertThat(delivered).containsExactly(random(2));
        assertThat(received(Counter.DROP_UNRECOVERED)).isEqualTo(1);
        assertThat(received(Counter.REJECTS)).isEqualTo(4);
    }

    @Test
    void aFloodOfMissesFillsABoundedQueueAndDrawsBoundedRepairs() {
        network.near.dictionaryBytes = 32 << 20;
        network.far.dictionaryBytes = 32 << 20;
        start(Scheme.PACKET);
        framesToLose = 10_000;
        for (int i = 0; i < 20_000; i++) {
            network.offer(network.near, Frame.copyOf(random(i % 10_000)));
        }
        network.run(ROUND_TRIP * 3 / 4);
        assertThat(received(Counter.QUEUED_FRAMES)).isEqualTo(8192);
        assertThat(received(Counter.DROP_HOLD_FULL)).isEqualTo(10_000 - 8192);

        network.run(3 * SECOND);
        long refusalBytes = sent(Counter.DROP_RECOVERY_LIMIT) * Ethernet.MIN_FRAME_BYTES;
        assertThat(sent(Counter.CONTROL_BYTES_SENT) - refusalBytes).isLessThan(1_100_000);
        assertThat(sent(Counter.DROP_RECOVERY_LIMIT)).isPositive();
        assertThat(received(Counter.QUEUED_FRAMES)).isZero();
    }

    @Test
    void aNameThatTwoPayloadsShareIsNotReferredToEvenIfTheSecondIsLost() {
        start(Scheme.MATCH);
        byte[] second = TestFrames.udpFrame(9, Twins.FOUND.decoy());

        send(TestFrames.udpFrame(9, Twins.FOUND.victim()));
        framesToLose = 1;

        assertThat(send(second, second)).isEqualTo(2L * second.length);
        assertThat(sent(Counter.COLLISIONS)).isZero();
    }

    @Test
    void aRealMd5CollisionIsNeverReferredToAgain() {
        start(Scheme.PACKET);
        byte[] one = colliding("87", "71", "f2", "b4", "a8", "2b");
        byte[] other = colliding("07", "f1", "72", "34", "28", "ab");

        assertThat(send(one, other, one, other, other)).isEqualTo(5L * one.length);
        network.run(2 * ROUND_TRIP);
        assertThat(delivered).containsExactly(one, other, one, other, other);
        assertThat(sent(Counter.COLLISIONS)).isEqualTo(1);
        assertThat(received(Counter.COLLISIONS)).isPositive();
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aCutOrDamagedEncodedFrameIsCountedAndNeverDelivered(Scheme scheme) {
        start(scheme);
        byte[] text = TestText.of(1, 1400);
        send(TestFrames.tcpFrame(80, text));
        byte[] original = TestFrames.tcpFrame(
                80, scheme == Scheme.PACKET ? text : TestFrames.join(Arrays.copyOf(text, 700), TestText.of(2, 700)));
        framesToLose = 1;
        send(original);
        network.run(ROUND_TRIP);
        byte[] encoded = onWan.stream()
                .filter(frame -> !isControl(Frame.copyOf(frame)))
                .reduce((a, b) -> b)
                .orElseThrow();
        delivered.clear();

        int tries = 0;
        for (int at = Ethernet.HEADER_BYTES; at < encoded.length; at++, tries += 2) {
            byte[] damaged = encoded.clone();
            damaged[at] ^= 0x11;
            network.far.node().onWanFrame(Frame.copyOf(damaged), network.nowNs());
            network.far.node().onWanFrame(Frame.copyOf(Arrays.copyOf(encoded, at)), network.nowNs());
        }
        network.run(3 * SECOND);

        // Damage to a hint, such as the frame's name suffix, leaves the original intact.
        assertThat(delivered).hasSizeLessThan(8).allMatch(frame -> Arrays.equals(frame, original));
        assertThat(received(Counter.DROP_MALFORMED) + received(Counter.DROP_UNRECOVERED))
                .isEqualTo(tries - delivered.size());
    }

    /** The blocks that Wang and Yu published differ in six bytes, and still collide with a common suffix. */
    private static byte[] colliding(Object... differences) {
        String block = """
                d131dd02c5e6eec4693d9a0698aff95c2fcab5%s12467eab4004583eb8fb7f89
                55ad340609f4b30283e4888325%s415a085125e8f7cdc99fd91dbd%s80373c5b
                d8823e3156348f5bae6dacd436c919c6dd53e2%s87da03fd02396306d248cda0
                e99f33420f577ee8ce54b67080%s0d1ec69821bcb6a8839396f965%s6ff72a70
                """.formatted(differences);
        return TestFrames.udpFrame(9, TestFrames.join(TestFrames.hex(block), new byte[500]));
    }
}
