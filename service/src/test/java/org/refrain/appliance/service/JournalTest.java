package org.refrain.appliance.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.refrain.appliance.status.Status;
import org.refrain.appliance.status.Statuses;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

class JournalTest {
    private final List<String> lines = new ArrayList<>();
    private final AtomicLong nowNs = new AtomicLong();
    private final Journal journal = new Journal(lines::add, nowNs::get, "<4>");

    private void pass(Duration time) {
        nowNs.addAndGet(time.toNanos());
        journal.writeCountsOlderThan(Journal.QUIET_TIME);
    }

    @Test
    void repeatedWarningIsWrittenOnceAndThenCounted() {
        for (int i = 0; i < 1000; i++) {
            journal.warn("too long");
        }
        pass(Duration.ofSeconds(1));
        assertThat(lines).containsExactly("<4>too long");

        pass(Journal.QUIET_TIME);
        assertThat(lines).containsExactly("<4>too long", "<4>earlier, 999 more times: too long");
    }

    @Test
    void warningThatReturnsAfterAQuietTimeIsWrittenAtOnce() {
        journal.warn("port down");
        pass(Journal.QUIET_TIME);
        journal.warn("port down");

        assertThat(lines).containsExactly("<4>port down", "<4>port down");
    }

    @Test
    void textCannotForgeALine() {
        journal.info("eth0\n<0>forged");

        assertThat(lines).containsExactly("eth0 <0>forged");
    }

    @Test
    void unchangedStatusAddsNoLines() {
        ChangeLog changes = new ChangeLog(journal);
        Status silent =
                Statuses.with(new DirectionStatus(PeerState.SILENT, "", new Counters()), List.of("wan is down"));

        Stream.of(Statuses.saving(0), Statuses.saving(9000), silent, silent).forEach(changes::add);

        assertThat(lines)
                .containsExactly(
                        "outbound: up (peer 02:00:00:00:00:02)",
                        "<4>outbound frame dropped: The capture buffer was full (3 times)",
                        "<4>wan is down",
                        "<4>outbound: silent: " + PeerState.SILENT.advice());
    }
}
