package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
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
