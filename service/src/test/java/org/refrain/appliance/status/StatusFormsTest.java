package org.refrain.appliance.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;

class StatusFormsTest {
    private static final Status STATUS = Statuses.saving(1_000_000);

    @Test
    void jsonSurvivesARoundTrip() {
        String json = StatusJson.write(STATUS);

        assertThat(StatusJson.write(StatusJson.read(json))).isEqualTo(json).contains("\"saved_percent\":74.9");
    }

    @Test
    void jsonOfAHubKeepsItsFieldsAsTotalsAndListsEachSpoke() {
        String json = StatusJson.write(Statuses.hub(2));
        Status read = StatusJson.read(json);

        assertThat(read.outbound().counters().get(Counter.BYTES_IN)).isEqualTo(2_000_000);
        assertThat(read.outbound().counters().get(Counter.ROUND_TRIP_MICROS)).isEqualTo(40_500);
        assertThat(read.peers()).extracting(PeerStatus::name).containsExactly("ship-0", "ship-1", "wreck");
        assertThat(read.peers().get(0).talkers())
                .isEqualTo(Statuses.hub(2).peers().get(0).talkers())
                .isNotEmpty();
        assertThat(json).contains("\"health\":\"impaired\",\"summary\":\"1 of 3 spokes is down: wreck.\"");
    }

    @Test
    void metricsOfAHubNameEachSpokeAndHaveNoTotal() throws IOException {
        assertThat(Statuses.metrics(Statuses.hub(1))
                        .filter(line -> line.startsWith("refrain_lan_bytes_total{direction=\"out")))
                .containsExactly(
                        "refrain_lan_bytes_total{direction=\"outbound\",link=\"hq\",spoke=\"ship-0\"} 1000000.0",
                        "refrain_lan_bytes_total{direction=\"outbound\",link=\"hq\",spoke=\"wreck\"} 0.0");
    }

    @Test
    void metricsGiveTheSameSavingAsTheJson() throws IOException {
        String labels = "{direction=\"outbound\",link=\"branch\"} ";

        assertThat(Statuses.metrics(STATUS))
                .contains(
                        "refrain_gain_bytes_total" + labels + "750000.0",
                        "refrain_cost_bytes_total" + labels + "1000.0",
                        "refrain_wan_bytes_total" + labels + "251000.0");
        assertThat(StatusJson.write(STATUS)).contains("\"wan_bytes\":251000,\"saved_bytes\":749000");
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
