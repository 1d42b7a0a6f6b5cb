package org.refrain.sim.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.refrain.sim.link.Probe.MS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TracesTest {
    private static final LinkShape THREE_SLOTS =
            LinkShape.replaying(CapacityTrace.of(2, 2, 10), 0).withQueueBytes(1 << 20);

    @Test
    void eachSlotCarriesOneFullFrameAndTheTraceLoops() {
        assertThat(new Probe(THREE_SLOTS).sendEvery(0, 5, 1514).timesMs()).containsExactly(2L, 2L, 10L, 12L, 12L);
    }

    @Test
    void smallFramesShareASlot() {
        assertThat(new Probe(THREE_SLOTS).sendEvery(0, 5, 700).timesMs()).containsExactly(2L, 2L, 2L, 2L, 10L);
    }

    @Test
    void unusedSlotsAreNotSavedUp() {
        assertThat(new Probe(THREE_SLOTS).sendEvery(13 * MS, 3, 1514).timesMs()).containsExactly(2L, 20L, 30L);
    }

    @Test
    void aRecordedDelayChangesEveryTenMillisecondsAndLoops() {
        LinkShape shape = LinkShape.IDEAL.withDelay(DelayTrace.of(20, 25));

        assertThat(new Probe(shape).sendEvery(10 * MS, 3, 60).timesMs()).containsExactly(20L, 35L, 40L);
    }

    @Test
    void badFilesAreNamed(@TempDir Path folder) throws IOException {
        Path words = Files.writeString(folder.resolve("words"), "1\r\ntwo\r\n");

        assertThatThrownBy(() -> CapacityTrace.read(words)).hasMessageContaining("words is not a trace");
        assertThatThrownBy(() -> Traces.find("absent.gz")).hasMessageContainingAll("absent.gz", "REFRAIN_TRACES");
    }

    @ParameterizedTest
    @CsvSource({"ATT-LTE-driving-2016.down.gz, 4.6", "TMobile-LTE-short.down.gz, 16.7"})
    void publicTracesHaveTheirKnownMeanRates(String name, double megabitsPerSecond) {
        if (Traces.folder().isEmpty()) {
            System.err.println("SKIPPED: set REFRAIN_TRACES to a folder with Mahimahi's traces");
            abort();
        }
        LinkShape shape = LinkShape.replaying(CapacityTrace.read(Traces.find(name)), 40);

        assertThat(shape.bitsPerSecond() / 1e6).isCloseTo(megabitsPerSecond, withinPercentage(2));
    }
}
