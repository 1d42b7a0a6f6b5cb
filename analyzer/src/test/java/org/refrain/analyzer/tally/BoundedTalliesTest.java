package org.refrain.analyzer.tally;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.report.Breakdown;
import org.refrain.analyzer.report.Repeats;
import org.refrain.analyzer.traffic.Crossing;
import org.refrain.analyzer.traffic.Flow;
import org.refrain.analyzer.traffic.Network;
import org.refrain.analyzer.traffic.Service;
import org.refrain.analyzer.traffic.Sides;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.Layout;

/** What happens once a tally has seen more than it can keep. */
class BoundedTalliesTest {
    private static final Flow.End HOST = new Flow.End(
            Network.parse("02:00:00:00:00:01").base(), Network.parse("10.0.0.1").base(), 80);
    private static final Flow FLOW = new Flow(HOST, HOST, new Service(Layout.TCP, 80), Packet.Heading.UNKNOWN);

    @Test
    void aRankingKeepsTheBusiestAndLosesNoBytes() {
        Ranking<Integer> ranking = new Ranking<>();
        int keys = 3 * Ranking.MAX_KEYS;
        for (int key = 1; key <= keys; key++) {
            ranking.add(key, crossing(new byte[1]), 1);
            ranking.add(0, crossing(new byte[1]), 1);
        }
        List<Breakdown.Share> top = ranking.top();

        assertThat(top.get(0)).isEqualTo(new Breakdown.Share("0", keys, keys, keys, 0, 0));
        assertThat(top.stream().mapToLong(Breakdown.Share::plainBytes).sum()).isEqualTo(2L * keys);
    }

    @Test
    void theSurveyStillPlacesRepeatsAfterThinningItsSample() {
        RepeatSurvey survey = new RepeatSurvey(Sides.given(List.of(Network.parse("10.0.0.1"))));
        int payloads = 30_000;
        for (int i = 0; i < 2 * payloads; i++) {
            survey.add(crossing(TestText.random(i % payloads, 1000)));
        }
        List<Repeats.Distance> found = survey.repeats().distances().stream()
                .filter(distance -> distance.repeatedBytes() > 0)
                .toList();

        assertThat(found).extracting(Repeats.Distance::upToBytes).containsExactly(64L << 20);
        assertThat(found.get(0).repeatedBytes()).isCloseTo(1000L * payloads, withinPercentage(3));
    }

    private static Crossing crossing(byte[] payload) {
        return new Crossing(Frame.copyOf(payload), 0, FLOW, 0, payload.length, false);
    }
}
