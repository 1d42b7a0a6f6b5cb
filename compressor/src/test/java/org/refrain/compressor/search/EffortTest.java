package org.refrain.compressor.search;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.refrain.common.link.Moment;

class EffortTest {
    private static final long MS = Moment.MILLISECOND;

    private final Effort effort = new Effort();

    @Test
    void aLastingBacklogCutsTheEffortAndCalmRestoresIt() {
        for (long now = 0; now < 1000 * MS; now += MS) {
            effort.onBacklog(20 * MS, now);
        }
        assertThat(effort.reduction()).isEqualTo(Effort.MAX_REDUCTION);

        effort.onBacklog(0, 2100 * MS);
        assertThat(effort.reduction()).isEqualTo(1);
        effort.onIdle(3200 * MS);
        assertThat(effort.reduction()).isZero();
    }

    @Test
    void lateWakeUpsWithAnEmptyQueueBetweenThemChangeNothing() {
        for (long now = 0; now < 5000 * MS; now += 40 * MS) {
            effort.onBacklog(20 * MS, now);
        }

        assertThat(effort.reduction()).isZero();
    }
}
