package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.refrain.common.stats.Counters;

class SimulationTest {
    @Test
    void noFaultBreaksAPromiseThoughEveryKindBites() {
        Counters totals = Simulation.runSeeds(0, 100);

        assertThat(Simulation.EVIDENCE).allMatch(counter -> totals.get(counter) > 0);
    }
}
