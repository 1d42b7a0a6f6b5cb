package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.Twins;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.stats.Counter;
import org.refrain.common.wire.FrameCheck;

/** Each frame has a port of its own, so one that leaves with the other's payload is a frame that never entered. */
class CollisionTest extends LinkCase {
    private static final byte[] VICTIM = TestFrames.udpFrame(1, Twins.FOUND.victim());
    private static final byte[] DECOY = TestFrames.udpFrame(2, Twins.FOUND.decoy());
    private static final byte[] WRONG_VICTIM = TestFrames.udpFrame(1, Twins.FOUND.decoy());
    private static final byte[] WRONG_DECOY = TestFrames.udpFrame(2, Twins.FOUND.victim());

    @AfterEach
    void noWrongFrameLeft() {
        network.run(3 * SECOND);
        assertThat(delivered).doesNotContain(WRONG_VICTIM, WRONG_DECOY);
    }

    @Test
    void theCheckCannotTellTheTwinsApart() {
        FrameCheck check = new FrameCheck();
        assertThat(WRONG_VICTIM).isNotEqualTo(VICTIM);
        assertThat(check.of(Frame.copyOf(WRONG_VICTIM), Ethernet.ADDRESSES_BYTES))
                .isEqualTo(check.of(Frame.copyOf(VICTIM), Ethernet.ADDRESSES_BYTES));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 45, 75, 90})
    void aDecoyDuringAResetDoesNotStandInForALostPayload(int afterMs) {
        start();
        network.near.node().reset(network.nowNs());
        network.run(afterMs * Moment.MILLISECOND);
        send(DECOY);
        network.run(SECOND / 2);
        framesToLose = 1;

        send(VICTIM, VICTIM);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(DECOY, VICTIM);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDecoyThatPassesADeadCompressorDoesNotReplaceAKeptPayload(boolean twice) {
        start();
        send(VICTIM);
        network.run(SECOND);
        network.near.saveToDisk();
        network.near.close();
        for (int i = twice ? 2 : 1; i > 0; i--) {
            network.far.node().onWanFrame(Frame.copyOf(DECOY), network.nowNs());
        }
        network.near.start();
        network.run(SECOND / 2);
        delivered.clear();

        assertThat(send(VICTIM)).isLessThan(100);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(VICTIM);
    }

    @Test
    void aDecoyThatPassesADeadCompressorDoesNotStandInForALostPayload() {
        start();
        network.near.saveToDisk();
        network.near.close();
        network.far.node().onWanFrame(Frame.copyOf(DECOY), network.nowNs());
        network.near.start();
        network.run(SECOND / 2);
        framesToLose = 1;

        send(VICTIM, VICTIM);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).containsExactly(DECOY, VICTIM);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDecoyDoesNotWakeAHeldFrame(boolean controlFramesAreLost) {
        start();
        framesToLose = 1;
        send(VICTIM, VICTIM);
        network.forwardGate = frame -> !(controlFramesAreLost && isControl(frame));

        send(DECOY);
        network.run(2 * SECOND);

        assertThat(received(Counter.FRAMES_HELD)).isOne();
        assertThat(delivered).containsExactly(DECOY);
    }

    @Test
    void aDecoyIsNotSentAsTheRepair() {
        start();
        framesToLose = 1;
        send(VICTIM, VICTIM);
        network.forward.reshape(CLEAN.withLoss(1), network.nowNs());
        send(DECOY);
        network.forward.reshape(CLEAN, network.nowNs());
        network.run(2 * ROUND_TRIP);

        assertThat(received(Counter.DROP_UNRECOVERED)).isOne();
    }

    @Test
    void aDecoyThatOnlyTheFarDictionaryStillHoldsDoesNotStandInForALostPayload() {
        start();
        send(DECOY);
        framesToLose = 100;
        send(segments(TestText.random(1, 100 * 1400)));
        network.run(90 * SECOND);
        send(segments(TestText.random(2, 650 * 1400)));
        network.run(SECOND);
        assertThat(sent(Counter.CAUTIOUS) + received(Counter.EVICTIONS)).isZero();
        framesToLose = 1;

        send(VICTIM, VICTIM);
        network.run(2 * ROUND_TRIP);

        assertThat(delivered).endsWith(VICTIM);
    }

    /** A sample and no proof: {@link CollisionLimitsTest} has what longer runs, and links that reorder, have found. */
    @Test
    void twinsAreNotConfusedInTheseStoriesOfResetsAndLosses() {
        start();
        SplittableRandom random = new SplittableRandom(1);
        List<Runnable> steps = new ArrayList<>(List.of(
                () -> network.near.node().sayGoodbye(network.nowNs()),
                () -> network.far.node().sayGoodbye(network.nowNs()),
                () -> network.far.node().reset(network.nowNs())));
        IntStream.range(0, 6).forEach(i -> steps.addAll(List.of(() -> send(VICTIM), () -> send(DECOY))));
        for (int story = 0; story < 3000; story++) {
            network.forward.reshape(CLEAN.withLoss(0.2), network.nowNs());
            network.near.node().reset(network.nowNs());
            for (int step = 0; step < 8; step++) {
                network.run(random.nextLong(random.nextBoolean() ? 3 * ROUND_TRIP : ROUND_TRIP / 4));
                steps.get(random.nextInt(steps.size())).run();
            }
            network.run(ROUND_TRIP * 3);
        }

        assertThat(received(Counter.FRAMES_HELD)).isGreaterThan(20);
        assertThat(received(Counter.HITS)).isGreaterThan(100);
    }
}
