package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestFrames;
import org.refrain.common.Twins;

/** Ways in which a crafted decoy still wins under protocol 1. Whoever closes one takes it out of docs/security.md. */
class CollisionLimitsTest extends LinkCase {
    private static final byte[] VICTIM = TestFrames.udpFrame(1, Twins.FOUND.victim());
    private static final byte[] DECOY = TestFrames.udpFrame(2, Twins.FOUND.decoy());
    private static final byte[] WRONG_VICTIM = TestFrames.udpFrame(1, Twins.FOUND.decoy());

    @Test
    void aDecoyThatOvertakesAReferenceToALostPayloadStandsInForIt() {
        start();
        framesToLose = 1;
        send(VICTIM);
        network.forward.reshape(
                CLEAN.withDelay(Duration.ofMillis(35)).withReorderingJitter(Duration.ZERO), network.nowNs());
        send(VICTIM);
        network.forward.reshape(CLEAN, network.nowNs());
        send(DECOY);
        network.run(SECOND);

        assertThat(delivered).containsExactly(DECOY, WRONG_VICTIM);
    }

    @Test
    void aDecoyAfterALostGoodbyeStandsInForALostPayload() {
        start();
        network.forward.reshape(CLEAN.withLoss(1), network.nowNs());
        send(VICTIM);
        network.near.node().sayGoodbye(network.nowNs());
        network.forward.reshape(CLEAN, network.nowNs());
        send(DECOY);
        network.run(4 * ROUND_TRIP);
        send(VICTIM);
        network.run(SECOND);

        assertThat(delivered).containsExactly(DECOY, WRONG_VICTIM);
    }
}
