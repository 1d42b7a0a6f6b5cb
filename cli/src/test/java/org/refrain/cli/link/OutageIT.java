package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.RawPort;

/** Daemons die and ports vanish under a running pair. Its dictionaries are small, so that they fill quickly. */
@NeedsLab
class OutageIT {
    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static Pair pair;

    @BeforeAll
    static void startDaemons() {
        line = Line.direct(LAB);
        pair = Pair.oneWay(line, "--dictionary", "8M");
    }

    @AfterEach
    void savingsResumeByThemselves() {
        pair.awaitUp();
        line.awaitPing();
        Savings.assertRepeatShrinks(line);
    }

    @ParameterizedTest
    @ValueSource(strings = {"compressor", "decompressor"})
    void downloadSurvivesKillOfOneEnd(String role) {
        Daemon victim = role.equals("compressor") ? pair.a() : pair.b();
        byte[] text = Pages.text(role.hashCode(), 1_000_000);
        try (Download download = Download.endless(line, () -> Payloads.repeating(text))) {
            awaitMore(download, 3 * text.length);
            victim.program().kill();
            victim.startAgain();
            pair.awaitUp();
            // More than socket buffers can hold, so these bytes crossed after the restart.
            awaitMore(download, 10 * text.length);
        }
    }

    /** Frames leave at least 20 ms apart, so a busy machine can only make fewer of them fit a second. */
    @Test
    void killedPeerCostsAboutASecondOfFrames() {
        byte[] frame = Frames.udp(Payloads.random(1, 1000));
        AtomicInteger sent = new AtomicInteger();
        AtomicLong unchanged = new AtomicLong();
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort wan = new RawPort(line.b(), "wan")) {
            pair.b().program().kill();
            Await.until(
                    () -> {
                        server.send(frame);
                        sent.incrementAndGet();
                        return unchanged.addAndGet(wan.arrived().stream()
                                        .filter(each -> Arrays.equals(each, frame))
                                        .count())
                                >= 10;
                    },
                    pair.a()::toString);
        } finally {
            pair.b().startAgain();
        }
        assertThat(sent.get() - unchanged.get()).isLessThan(75);
    }

    @Test
    void daemonWaitsIdleWhileAPortIsDown() {
        line.a().ip("link set dev wan down");
        assertIdle(pair.a());
        pair.a().awaitOutbound(PeerState.SILENT);
        line.a().ip("link set dev wan up");
    }

    @Test
    void daemonsWaitIdleWhileTheirCableIsRemoved() {
        line.a().ip("link delete wan");
        assertIdle(pair.a());
        pair.a().awaitOutbound(PeerState.SILENT);
        line.cableDirectly();
    }

    @Test
    void lanPortMayBeRemovedAndReturn() {
        line.b().ip("link delete lan");
        assertIdle(pair.b());
        Line.plugIn(line.client(), line.b(), Line.CLIENT, Line.CLIENT_V6);
    }

    @Test
    void memoryIsFlatOnceTheDictionaryIsFull() {
        fetchNewBytes(1, 100_000_000);
        List<Program> programs = List.of(pair.a().program(), pair.b().program());
        List<Long> before = programs.stream().map(Program::peakResidentBytes).toList();
        fetchNewBytes(2, 300_000_000);
        for (int i = 0; i < programs.size(); i++) {
            // The margin is for the JIT compiler, which may still be at work.
            assertThat(programs.get(i).peakResidentBytes() - before.get(i)).isLessThan(40_000_000);
        }
        assertThat(pair.b().inbound().get(Counter.EVICTIONS)).isPositive();
    }

    private static void fetchNewBytes(long seed, long length) {
        try (Download download = new Download(line, Line.SERVER, () -> Payloads.neverRepeating(seed), length)) {
            download.awaitEnd();
        }
    }

    private static void awaitMore(Download download, int bytes) {
        long goal = download.received() + bytes;
        Await.until(() -> download.received() > goal, () -> "a download through " + pair);
    }

    /** A daemon that spins never has a quiet half second. */
    private static void assertIdle(Daemon daemon) {
        Await.until(
                () -> {
                    Duration before = daemon.program().cpuTime();
                    Await.sleep(Duration.ofMillis(500));
                    return daemon.program().cpuTime().minus(before).toMillis() <= 20;
                },
                () -> "rest in " + daemon);
    }
}
