package org.refrain.appliance.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

class StatusTextTest {
    private static DirectionStatus up(Map<Counter, Integer> values) {
        Counters counters = new Counters();
        values.forEach(counters::set);
        return new DirectionStatus(PeerState.UP, "", counters);
    }

    private static String unwrapped(Status status) {
        return StatusText.page(status).replaceAll("\\s+", " ");
    }

    @Test
    void pageLeadsWithOneSentenceAndShowsOnlyTheDropsThatHappened() {
        assertThat(unwrapped(Statuses.saving(1_000_000)))
                .startsWith(
                        "branch: compressor, running for 1 h 2 min The link is up and has saved 74.9% of its bytes. lan eth1")
                .contains(
                        "peer: 02:00:00:00:00:02, round trip 40.5 ms",
                        "LAN 1.0 MB 0 B WAN 251.0 kB 0 B saved 74.9% (749.0 kB)",
                        "upkeep -1.0 kB",
                        "loss unknown",
                        "dictionary 25% full, of 200.0 MiB",
                        "outbound: 3 dropped (" + Counter.DROP_KERNEL.description())
                .doesNotContain(Counter.DROP_LOOP.description());
    }

    @Test
    void pageSaysWhyNothingIsSavedAndShowsTextAsText() {
        Status status =
                Statuses.with(new DirectionStatus(PeerState.KEY_MISMATCH, "%s", new Counters()), List.of("%d\033[2J"));

        assertThat(unwrapped(status)).contains("key mismatch (%s): " + PeerState.KEY_MISMATCH.advice(), "%d [2J");
    }

    @Test
    void summaryLeavesOutTheDirectionThatOnlyPasses() {
        assertThat(StatusText.summary(Statuses.saving(1_000_000))).isEqualTo("outbound up, saved 74.9% of 1.0 MB");
    }

    @Test
    void aFreshLinkShowsNoShare() {
        Status fresh = Statuses.with(up(Map.of(Counter.BYTES_IN, 180, Counter.CONTROL_BYTES_SENT, 980)), List.of());

        assertThat(StatusText.page(fresh) + StatusText.summary(fresh))
                .contains("The link is up.", "too few bytes")
                .doesNotContain("%");
    }

    @Test
    void aLinkThatOnlyCostsSaysSoInBytes() {
        Status quiet =
                Statuses.with(up(Map.of(Counter.BYTES_IN, 200_000, Counter.CONTROL_BYTES_SENT, 1 << 20)), List.of());

        assertThat(unwrapped(quiet))
                .contains("saved nothing (cost 1.0 MB)", "own messages")
                .doesNotContain("%");
    }

    @Test
    void manyHitsThatSaveLittleAreNotBoastedOf() {
        Status status = Statuses.with(
                up(Map.of(
                        Counter.BYTES_IN,
                        1_000_000,
                        Counter.PAYLOADS,
                        700,
                        Counter.HITS,
                        700,
                        Counter.SAVED_PARTIAL_BYTES,
                        20_000)),
                List.of());

        assertThat(StatusText.page(status)).contains("2.0%").doesNotContain("100");
    }

    @Test
    void droppedFramesAreNoSaving() {
        Traffic halfDropped = PeerStatus.only(
                        up(Map.of(Counter.BYTES_IN, 2_000_000, Counter.BYTES_OUT, 1_000_000)), up(Map.of()))
                .traffic();

        assertThat(halfDropped.wan()).isEqualTo(1_000_000);
        assertThat(halfDropped.savedShare()).isEqualTo("nothing");
    }

    @ParameterizedTest
    @CsvSource({"700, encrypted or already compressed", "12000, the frames are small"})
    void theReceivingEndSaysWhyNothingIsSaved(int frames, String reason) {
        DirectionStatus inbound =
                up(Map.of(Counter.FRAMES_IN, frames, Counter.BYTES_IN, 1_000_000, Counter.BYTES_OUT, 1_000_000));

        assertThat(Notes.on(PeerStatus.only(up(Map.of()), inbound)))
                .singleElement()
                .asString()
                .startsWith("inbound: ")
                .contains(reason);
    }

    @ParameterizedTest
    @EnumSource
    void whatIsWatchedFitsItsRowsAndEightyColumns(PeerState state) {
        Counters counters = new Counters();
        for (Counter counter : Counter.values()) {
            counters.set(counter, 999_999_999_999L);
        }
        Status worst =
                Statuses.with(new DirectionStatus(state, "x".repeat(200), counters), List.of("a warning ".repeat(30)));

        for (Status status : List.of(worst, Statuses.hub(50))) {
            assertThat(StatusText.brief(status, null, 18).lines())
                    .hasSize(18)
                    .allMatch(line -> line.length() <= 80)
                    .last()
                    .asString()
                    .contains("more lines");
        }
    }

    private static DirectionStatus lossy(int beforePpm, int afterPpm) {
        return up(Map.of(Counter.PROTOCOL, 2, Counter.LOSS_PPM, beforePpm, Counter.RESIDUAL_LOSS_PPM, afterPpm));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2000  | 0     | WELL     | The link is up.
        50000 | 1000  | WELL     | The link is up; the WAN loses 5.0% of its packets, and repair cuts that to 0.1%.
        50000 | 20000 | IMPAIRED | The link is up, but it loses 2.0% of its packets after repair.
        """)
    void lossIsAFaultOnlyIfRepairLeavesIt(int before, int after, Health.Level level, String sentence) {
        assertThat(Health.of(PeerStatus.only(lossy(0, 0), lossy(before, after))))
                .isEqualTo(new Health(level, sentence));
    }

    @Test
    void theLossierOfTwoWorkingSpokesComesFirst() {
        PeerStatus clean = new PeerStatus("a", Map.of(), List.of(), lossy(0, 0), lossy(0, 0));
        PeerStatus stormy = new PeerStatus("b", Map.of(), List.of(), lossy(30_000, 0), lossy(0, 0));

        assertThat(Fleet.worstFirst(List.of(clean, stormy))).containsExactly(stormy, clean);
    }

    @Test
    void protocolTwosFiguresReachTheTextAndTheMetrics() throws IOException {
        DirectionStatus outbound = lossy(31_000, 2000);
        outbound.counters().set(Counter.RATE_BITS_PER_SECOND, 4_000_000);
        outbound.counters().set(Counter.SAVED_HEADER_BYTES, 900);
        outbound.counters().set(Counter.CONTROL_BYTES_SENT, 500);
        outbound.counters().set(Counter.LOSS_REPAIR_BYTES, 400);
        outbound.counters().set(Counter.LINK_OVERHEAD_BYTES, 30);
        Status status = Statuses.with(outbound, List.of());

        assertThat(unwrapped(status))
                .contains(
                        "protocol 2",
                        "headers 900 B",
                        "loss repair -400 B",
                        "upkeep -130 B",
                        "rate 4.0 Mbit/s no limit",
                        "loss 3.1%, after repair 0.2% unknown");
        assertThat(Statuses.metrics(status))
                .contains(
                        "refrain_loss_ratio{direction=\"outbound\",link=\"branch\"} 0.031",
                        "refrain_rate_bytes_per_second{direction=\"outbound\",link=\"branch\"} 500000.0");
    }

    /** A new kind of gain or cost must find its place in {@link Traffic}. */
    @ParameterizedTest
    @EnumSource
    void everyCounterMovesSavedAsItMovesTheLinksOwnReckoning(Counter counter) {
        Counters counters = up(Map.of(counter, 7)).counters();

        assertThat(Traffic.of(Direction.OUTBOUND, counters).saved()).isEqualTo(counters.netSavedBytes());
    }

    @Test
    void aHubListsItsSpokesWorstFirstAndShowsOneInFull() {
        Status hub = Statuses.hub(2);

        assertThat(unwrapped(hub))
                .containsSubsequence(
                        "1 of 3 spokes is down: wreck.",
                        "spoke: wreck state silent. The peer stopped",
                        "spoke: ship-0",
                        "device rf-ship-0",
                        "spoke: ship-1")
                .doesNotContain("dictionary");
        assertThat(StatusText.page(hub, hub.spoke("ship-1").orElseThrow()))
                .contains("spoke: ship-1", "dictionary", "2.0 kB  tcp/443")
                .doesNotContain("wreck", "ship-0");
    }

    @Test
    void healthIsImpairedByAWarningOrByManyDropsButNotByPacing() {
        DirectionStatus paced = up(Map.of(Counter.FRAMES_IN, 10_000, Counter.DROP_PACING, 5000));
        DirectionStatus overrun = up(Map.of(Counter.FRAMES_IN, 10_000, Counter.DROP_KERNEL, 5000));

        assertThat(Health.of(Statuses.with(paced, List.of())))
                .isEqualTo(new Health(Health.Level.WELL, "The link is up."));
        assertThat(Health.of(Statuses.with(paced, List.of("x"))))
                .isEqualTo(new Health(Health.Level.IMPAIRED, "The link is up, but there is a warning."));
        assertThat(Health.of(Statuses.with(overrun, List.of())))
                .isEqualTo(new Health(Health.Level.IMPAIRED, "The link is up, but it has dropped 5,000 frames."));
    }
}
