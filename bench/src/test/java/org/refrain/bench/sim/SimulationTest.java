package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.stats.Counters;

class SimulationTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void noFaultBreaksAPromiseThoughEveryKindBites(int protocol) {
        Counters totals = Simulation.runSeeds(0, 100, protocol);

        assertThat(Simulation.evidence(protocol)).allMatch(counter -> totals.get(counter) > 0);
    }
}
