package org.refrain.service.usage;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.appliance.status.WanTotals;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.stats.DirectionStatus;
import org.refrain.common.stats.PeerState;

/** A record is never closed, so each {@link #restart} here is a kill. */
class UsageRecordTest {
    private static final LocalDate TODAY = LocalDate.parse("2026-12-23");
    private static final Path GOLDEN = Path.of("src/test/resources/usage-v1.usage");

    @TempDir
    Path folder;

    private final List<String> log = new ArrayList<>();
    private ZonedDateTime now = ZonedDateTime.parse("2026-12-23T12:00+01:00[Europe/Zurich]");
    private long nowNs;
    private Counters counters;
    private UsageRecord record;

    @BeforeEach
    void restart() {
        counters = new Counters();
        record = new UsageRecord(folder, log::add);
    }

    private void pass(Duration time) {
        now = now.plus(time);
        nowNs += time.toNanos();
    }

    private PeerStatus peer() {
        return PeerStatus.only(
                new DirectionStatus(PeerState.UP, "", counters.copy()),
                new DirectionStatus(PeerState.UP, "", new Counters()));
    }

    /** As much again is saved. */
    private void send(long bytes) {
        counters.add(Counter.BYTES_IN, 2 * bytes);
        counters.add(Counter.BYTES_OUT, bytes);
        counters.add(Counter.SAVED_WHOLE_BYTES, bytes);
        record.add(List.of(peer()), now, nowNs);
    }

    private void readMeter(String meter, long sent, long received) {
        record.add(List.of(peer().withWanTotals(new WanTotals(meter, sent, received))), now, nowNs);
    }

    private static Volume sent(long bytes) {
        return new Volume(bytes, 0, bytes);
    }

    private Map<LocalDate, Volume> days() {
        return record.usage(1).days();
    }

    @Test
    void daysEndAtLocalMidnightAndSurviveAKill() {
        send(100);
        pass(Duration.ofMinutes(12 * 60 + 1));
        send(20);
        restart();
        send(3);

        assertThat(days()).containsExactly(entry(TODAY, sent(100)), entry(TODAY.plusDays(1), sent(23)));
    }

    @Test
    void aPortsMeterCountsWhatCrossedWhileTheDaemonWasStopped() {
        readMeter("boot-1", 9000, 9000);
        readMeter("boot-1", 9010, 9020);
        restart();
        readMeter("boot-1", 9110, 9220);
        assertThat(days()).containsExactly(entry(TODAY, new Volume(110, 220, 0)));

        readMeter("boot-1", 1, 2);
        restart();
        readMeter("boot-2", 50_000, 50_000);
        assertThat(days()).containsExactly(entry(TODAY, new Volume(111, 222, 0)));
    }

    @Test
    void aSpokeThatStartsAfreshIsNotCountedTwice() {
        send(100);
        counters = new Counters();
        send(7);

        assertThat(days()).containsExactly(entry(TODAY, sent(107)));
    }

    @ParameterizedTest
    @ValueSource(ints = {-56, -1, 1, 73})
    void aClockThatStraysAndReturnsLeavesNoWrongDay(int years) {
        send(1);
        now = now.plusYears(years);
        send(10);
        pass(Duration.ofMinutes(5));
        send(100);
        now = now.minusYears(years);
        send(1000);
        assertThat(days()).containsExactly(entry(TODAY, sent(1111)));
        assertThat(record.usage(1).notes()).singleElement().asString().contains("clock");

        pass(DayClock.SETTLING);
        send(0);
        assertThat(days()).containsExactly(entry(TODAY, sent(1111)));
        assertThat(record.usage(1).notes()).isEmpty();
    }

    @Test
    void bytesFromBeforeTheClockWasSetGoToTheDayOnWhichItIs() {
        ZonedDateTime right = now;
        now = now.withYear(1970);
        send(5);
        pass(Duration.ofDays(3));
        send(50);
        now = right;
        restart();
        send(500);

        assertThat(days()).containsExactly(entry(TODAY, sent(555)));
    }

    @Test
    void aClockThatStaysAheadIsBelievedAndSoIsItsCorrection() {
        for (int years : new int[] {5, -5}) {
            now = now.plusYears(years);
            send(0);
            pass(DayClock.SETTLING);
            send(8);
        }

        assertThat(days()).containsExactly(entry(TODAY, sent(8)), entry(TODAY.plusYears(5), sent(8)));
        assertThat(record.usage(1).totalOfThisMonth()).isEqualTo(sent(8));
    }

    @Test
    void noByteIsLostOrDoubledByAnyKillsAndJumps() {
        Random random = new Random(17);
        long total = 0;
        for (int step = 0; step < 600; step++) {
            switch (random.nextInt(8)) {
                case 0 -> restart();
                case 1 -> now = now.plusDays(random.nextInt(9) - 4);
                default -> pass(Duration.ofMinutes(random.nextInt(200)));
            }
            int bytes = random.nextInt(1000);
            total += bytes;
            send(bytes);
            assertThat(days().values().stream().reduce(Volume.NONE, Volume::plus))
                    .as("step %d", step)
                    .isEqualTo(sent(total));
        }
    }

    @Test
    void theRecordAndItsFileAreBounded() throws IOException {
        for (int day = 0; day < Account.DAYS_KEPT + 30; day++) {
            pass(Duration.ofDays(1));
            send(1);
        }
        Map<LocalDate, Volume> before = days();
        restart();

        assertThat(days()).isEqualTo(before).hasSize(Account.DAYS_KEPT).containsKey(now.toLocalDate());
        assertThat(Files.size(folder.resolve("peer.usage"))).isLessThan(53_000);
    }

    @Test
    void versionOneOpensWholeAndGoesOn() throws IOException {
        Files.copy(GOLDEN, folder.resolve("peer.usage"));
        restart();
        readMeter("boot/3/02aabbccddee", 5010, 70_020);

        assertThat(days())
                .containsExactly(
                        entry(LocalDate.parse("2026-11-30"), new Volume(4_000_000_000L, 9_000_000_000L, -77)),
                        entry(LocalDate.parse("2026-12-01"), new Volume(10, 20, 30)),
                        entry(TODAY, new Volume(111, 2022, 303)));
        assertThat(log).isEmpty();
    }

    @Test
    void aDamagedLineCostsItsDayAlone() throws IOException {
        Path file = Files.writeString(
                folder.resolve("peer.usage"), Files.readString(GOLDEN).replace("-77", "x77"));
        Files.write(file, new byte[200], StandardOpenOption.APPEND);
        restart();
        send(0);

        assertThat(days()).containsOnlyKeys(LocalDate.parse("2026-12-01"), TODAY);
        assertThat(log).singleElement().asString().contains("damaged line");
    }

    @Test
    void aLaterVersionsFileIsLeftAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("peer.usage"), "refrain-usage-2 more");
        restart();
        send(9);

        assertThat(file).hasContent("refrain-usage-2 more");
        assertThat(days()).containsExactly(entry(TODAY, sent(9)));
        assertThat(record.usage(1).notes())
                .isEqualTo(log)
                .singleElement()
                .asString()
                .contains("move the file away");
    }

    @Test
    void daysThatPassWhileTheDiskFailsAreWrittenWhenItIsMended() throws IOException {
        Files.delete(folder);
        for (int day = 0; day < 3; day++) {
            send(1);
            pass(Duration.ofDays(1));
        }
        assertThat(log).singleElement().asString().contains("kept in memory");
        Files.createDirectory(folder);
        send(1);
        assertThat(record.usage(1).notes()).isEmpty();
        restart();

        assertThat(days().values()).hasSize(4).containsOnly(sent(1));
    }

    @Test
    void withoutAFolderItCoversThisRunAndSaysSo() {
        record = new UsageRecord(null, log::add);
        send(4);

        assertThat(UsageJson.write("x", record.usage(1)))
                .contains("\"stored\":false", "--state-dir", "\"wan_bytes\":4,\"plain_bytes\":8,");
    }

    @ParameterizedTest
    @CsvSource({
        "2026-12-23, 1, 2026-12-01, 2026-12-31",
        "2026-12-23, 23, 2026-12-23, 2027-01-22",
        "2027-01-05, 24, 2026-12-24, 2027-01-23",
        "2027-02-27, 31, 2027-01-31, 2027-02-27",
        "2027-02-28, 31, 2027-02-28, 2027-03-30",
        "2028-02-28, 30, 2028-01-30, 2028-02-28"
    })
    void aBillingMonthBeginsOnItsDayOrOnTheLastThereIs(
            LocalDate date, int billingDay, LocalDate first, LocalDate last) {
        assertThat(BillingMonth.around(date, billingDay)).isEqualTo(new BillingMonth(first, last));
    }
}
