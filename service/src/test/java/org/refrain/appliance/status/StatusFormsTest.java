package org.refrain.appliance.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

class StatusFormsTest {
    private static final Status STATUS = Statuses.saving(1_000_000);

    @Test
    void pageShowsSavingsNetOfControlFramesAndOnlyTheDropsThatHappened() {
        assertThat(StatusText.page(STATUS))
                .startsWith("branch: compressor, running for 1 h 2 min\n  lan         eth1\n")
                .contains(
                        "state       up (02:00:00:00:00:02), round trip 40.5 ms",
                        "in          976.6 KiB in 1,000 frames",
                        "saved       74.9%",
                        "hit rate    75.0% of 800 payloads",
                        "dictionary  25.0% of 200.0 MiB",
                        "dropped     3: " + Counter.DROP_KERNEL.description())
                .doesNotContain(Counter.DROP_LOOP.description());
    }

    @Test
    void pageSaysWhyNothingIsSavedAndShowsTextAsItIs() {
        Status status = Statuses.with(new DirectionStatus(PeerState.KEY_MISMATCH, "%s", new Counters()), List.of("%d"));

        assertThat(StatusText.page(status)).contains("key mismatch (%s): " + PeerState.KEY_MISMATCH.advice(), "%d");
    }

    @Test
    void summaryLeavesOutTheDirectionThatOnlyPasses() {
        assertThat(StatusText.summary(STATUS)).isEqualTo("outbound up, saved 74.9% of 976.6 KiB");
    }

    @Test
    void jsonSurvivesARoundTrip() {
        String json = StatusJson.write(STATUS);

        assertThat(StatusJson.write(StatusJson.read(json))).isEqualTo(json).contains("\"saved_percent\":74.9");
    }

    @Test
    void jsonOfFormatOneIsReadWhateverCountersItHas() {
        Status status = StatusJson.read("""
                {"format":1,"name":"hq","role":"bridge","version":"0.1.0","uptime_seconds":5,"forwarding":true,
                 "settings":{"lan":"eth1"},"warnings":[],"later":0,
                 "outbound":{"state":"up","detail":"","counters":{"bytes_in":7,"later":1}},
                 "inbound":{"state":"one_way","detail":"","counters":{}}}""");

        assertThat(status.outbound().counters().get(Counter.BYTES_IN)).isEqualTo(7);
        assertThat(status.inbound().state()).isEqualTo(PeerState.ONE_WAY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"format\":2}", "{\"format\":1}"})
    void otherAnswersAreRefusedWithACure(String answer) {
        assertThatThrownBy(() -> StatusJson.read(answer))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("restart");
    }

    @Test
    void graphDrawsBothSidesOnOneScaleAndSkipsARestart() {
        RateHistory history = new RateHistory(Direction.OUTBOUND, RateHistory.BLOCKS);
        long[] totals = {0, 1_000_000, 0, 500_000};
        for (int second = 0; second < totals.length; second++) {
            history.add(Statuses.saving(totals[second]), TimeUnit.SECONDS.toNanos(second));
        }

        assertThat(history.graph()).containsPattern("LAN +4.0 Mbit/s \\| +█▄\\|\n +WAN +1.0 Mbit/s \\| +▂▁\\|");
    }
}
