package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

class SimulationTest {
    /** In these, the probe that says that the compressor stores again is lost, and a reject arrives in its answer's place. */
    @ParameterizedTest
    @ValueSource(longs = {1029, 1077})
    void quietLinkDoesNotLeaveTheReceiverSilent(long seed) {
        assertThat(Scenario.run(seed, 2).far().get(Counter.REJECTS)).isPositive();
    }

    /** The probe that says so arrives, but ahead of an older one. */
    @Test
    void overtakenProbeDoesNotLeaveTheReceiverSilent() {
        assertThat(Scenario.run(90_696, 2).frames()).isGreaterThan(Scenario.FRAMES / 2);
    }

    /**
     * A file's packet begins like a TLS record; bursts of loss take a working lane's probes; a call's packet is rebuilt after
     * it was given up (twice).
     */
    @ParameterizedTest
    @ValueSource(longs = {13_697, 15_722, 18_322, 18_819})
    void rareStoryKeepsItsPromises(long seed) {
        assertThat(Scenario.run(seed, 2).frames()).isGreaterThan(Scenario.FRAMES / 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void noFaultBreaksAPromiseThoughEveryKindBites(int protocol) {
        List<Counters> stories = LongStream.range(0, 100)
                .mapToObj(seed -> Scenario.run(seed, protocol).far())
                .toList();

        assertThat(Simulation.evidence(protocol))
                .allMatch(counter -> stories.stream().anyMatch(story -> story.get(counter) > 0));
    }
}
