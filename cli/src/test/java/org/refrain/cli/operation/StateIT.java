package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.UdpFlow;

/** Stored dictionaries. Every download checks each byte, so whatever a test does to the files, traffic is exact. */
@NeedsLab
class StateIT {
    private static final byte[] CONTENT = Payloads.random(1, 2_000_000);
    private static final double WARM = 0.15;
    private static final double COLD = 1;

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private final Path near = lab.directory().resolve("near");
    private final Path far = lab.directory().resolve("far");
    private Pair pair;

    private void start(String size) {
        pair = new Pair(
                Daemon.start(line.a(), "bridge", "--dictionary", size, "--state-dir", near.toString()),
                Daemon.start(line.b(), "bridge", "--dictionary", size, "--state-dir", far.toString()));
        pair.awaitUp();
    }

    private void learnAndKill() {
        start("16M");
        assertThat(shareOnWan()).isGreaterThan(COLD);
        pair.a().program().kill();
        pair.b().program().kill();
    }

    private double shareOnWan() {
        return Download.wanCost(line, CONTENT) / (double) CONTENT.length;
    }

    private void assertSavesAgain() {
        shareOnWan();
        assertThat(shareOnWan()).isLessThan(WARM);
    }

    private void shell(String script) {
        line.a().shell("cd " + lab.directory() + "; " + script);
    }

    @Test
    void fileSentBeforeAKillOrAStopOfBothEndsIsStillKnown() {
        learnAndKill();
        start("16M");
        assertThat(shareOnWan()).isLessThan(WARM);

        assertThat(pair.a().program().terminate()).isZero();
        assertThat(pair.b().program().terminate()).isZero();
        start("16M");
        assertThat(shareOnWan()).isLessThan(WARM);
    }

    @Test
    void tornPagesAtBothEndsAreOnlyMisses() throws IOException {
        learnAndKill();
        tear(near.resolve("outbound.dictionary"), new Random(1));
        tear(far.resolve("inbound.dictionary"), new Random(2));

        start("16M");
        assertSavesAgain();
    }

    /** Fills one page in ten with zeros or noise, as a power cut leaves a file. The header is spared. */
    private static void tear(Path file, Random random) throws IOException {
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            for (long at = 4096; at + 4096 <= open.length(); at += 4096) {
                if (random.nextInt(10) == 0) {
                    open.seek(at);
                    open.write(random.nextBoolean() ? new byte[4096] : Payloads.random(at, 4096));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rm -r far", "rm -r far; cp -a near far"})
    void boxThatLostItsFilesOrIsACloneOfItsPeerStartsAFreshSession(String mishap) {
        learnAndKill();
        shell(mishap);

        start("16M");
        assertThat(shareOnWan()).isGreaterThan(COLD);
        assertThat(pair.a().outbound().get(Counter.REJECTS)).isZero();
        assertThat(shareOnWan()).isLessThan(WARM);
    }

    @Test
    void resetEmptiesTheDictionariesOfBothEnds() {
        start("16M");
        assertSavesAgain();

        assertThat(Commands.start(line.b(), "reset --name b").awaitSuccess()).contains("emptied");
        Await.until(() -> pair.a().outbound().get(Counter.DICTIONARY_USED_BYTES) < 100_000, pair::toString);
        pair.awaitUp();
        assertThat(shareOnWan()).isGreaterThan(COLD);
        assertThat(shareOnWan()).isLessThan(WARM);
    }

    /** The near end keeps its dictionary in its own folder of --run-dir, where each has a lock. */
    @Test
    void resetOverwritesStoredPayloadsWhileFramesPassAndSavingResumes() throws IOException {
        Path folder = lab.directory().resolve("run/a");
        Path file = folder.resolve("outbound.dictionary");
        pair = new Pair(
                Daemon.start(line.a(), "compressor", "--dictionary", "16M", "--state-dir", folder.toString()),
                Daemon.start(line.b(), "decompressor", "--dictionary", "16M"));
        pair.awaitUp();
        String secret = "a payload that must not stay on the disk. ".repeat(20);
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            flow.carry(secret.getBytes(StandardCharsets.US_ASCII));
        }
        Await.until(() -> pair.a().outbound().get(Counter.DICTIONARY_ENTRIES) > 0, pair::toString);
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains(secret))
                .isTrue();

        Program reset = Commands.start(line.a(), "reset --overwrite --name a");
        while (reset.isAlive()) {
            assertThat(line.client().ping(Line.SERVER, 20, Duration.ofMillis(5)))
                    .hasSize(20);
        }
        assertThat(reset.awaitSuccess()).contains("overwrote");
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("must not stay"))
                .isFalse();
        pair.awaitUp();
        assertSavesAgain();
    }

    /** Memory that vanishes under it is the one way to kill the forwarding thread from outside. */
    @Test
    void deadForwardingThreadEndsTheProcessLoudlyAndFailsToWire() {
        Daemon daemon = Daemon.start(line.a(), "compressor", "--state-dir", near.toString(), "--fail-mode", "open");
        new Pair(daemon, Daemon.start(line.b(), "decompressor")).awaitUp();
        shell("truncate -s 0 near/outbound.dictionary");

        assertThat(shareOnWan()).isGreaterThan(COLD);
        assertThat(daemon.program().awaitExit()).isNotZero();
        assertThat(daemon.program().output()).contains("InternalError", "Forwarder");
    }

    @Test
    void fullDiskLeavesTheDictionaryInMemoryAndSaysSo() throws IOException {
        String mount = "mount -t tmpfs -o size=1M small " + Files.createDirectory(near);
        Program daemon = Commands.startAfter(mount, line.a(), "compressor --lan lan --wan wan --state-dir " + near);
        Daemon.start(line.b(), "decompressor").awaitInbound(PeerState.UP);

        Commands.awaitOutput(daemon, "free space");
        Commands.awaitOutput(daemon, "outbound: up");
        assertSavesAgain();
    }
}
