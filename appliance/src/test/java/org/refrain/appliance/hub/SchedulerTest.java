package org.refrain.appliance.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.refrain.common.link.Moment.MILLISECOND;
import static org.refrain.common.link.Moment.SECOND;

import org.junit.jupiter.api.Test;

class SchedulerTest {
    private long nowNs;
    private final Scheduler scheduler = new Scheduler(() -> nowNs);

    /** Each turn takes a fixed time, and wants the next after a fixed pause. */
    private final class Load {
        final Scheduler.Job job;
        long usedNs;
        long longestWaitNs;
        private long wantedNs = nowNs;

        Load(long turnNs, long pauseNs) {
            job = scheduler.add(startNs -> {
                longestWaitNs = Math.max(longestWaitNs, startNs - wantedNs);
                nowNs += turnNs;
                usedNs += turnNs;
                wantedNs = nowNs + pauseNs;
                return wantedNs;
            });
            job.wake();
        }
    }

    private void runFor(long spanNs) {
        long endNs = nowNs + spanNs;
        while (nowNs < endNs) {
            nowNs += Math.max(0, Math.min(endNs - nowNs, scheduler.idleNs()));
            scheduler.runRound();
        }
    }

    @Test
    void aFloodOfDearBatchesGetsNoMoreTimeThanOneOfCheapOnes() {
        Load dear = new Load(3 * MILLISECOND, 0);
        Load cheap = new Load(MILLISECOND / 20, 0);

        runFor(SECOND);

        assertThat(dear.usedNs).isCloseTo(SECOND / 2, withinPercentage(2));
        assertThat(cheap.usedNs).isCloseTo(SECOND / 2, withinPercentage(2));
    }

    @Test
    void aLightJobWaitsForOneBatchOfAFloodAtMost() {
        Load flood = new Load(MILLISECOND, 0);
        Load light = new Load(MILLISECOND / 50, 7 * MILLISECOND + 1);

        runFor(SECOND);

        assertThat(light.longestWaitNs).isLessThanOrEqualTo(2 * MILLISECOND);
        assertThat(flood.usedNs + light.usedNs).isEqualTo(nowNs);
    }

    @Test
    void aNewcomerHasNoClaimToTheTimeBeforeIt() {
        Load first = new Load(MILLISECOND, 0);
        runFor(SECOND);
        Load second = new Load(MILLISECOND, 0);

        runFor(SECOND);

        assertThat(second.usedNs).isCloseTo(SECOND / 2, withinPercentage(2));
        assertThat(first.longestWaitNs).isLessThanOrEqualTo(2 * MILLISECOND);
    }

    @Test
    void aCancelledJobHasNoMoreTurns() {
        Load load = new Load(MILLISECOND, 10 * MILLISECOND);
        scheduler.runRound();

        load.job.cancel();
        load.job.wake();
        runFor(SECOND);

        assertThat(load.usedNs).isEqualTo(MILLISECOND);
        assertThat(scheduler.idleNs()).isEqualTo(Scheduler.NEVER);
    }
}
