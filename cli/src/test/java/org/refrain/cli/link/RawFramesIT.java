package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.analyzer.capture.CaptureReader;
import org.refrain.cli.Needs;
import org.refrain.cli.NeedsLab;
import org.refrain.common.Failure;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** Frames of every shape must come out byte for byte, the first time and as repeats. The line takes jumbo frames. */
@NeedsLab
class RawFramesIT {
    private static final int MTU = 9300;
    private static final int BATCH_FRAMES = 200;

    @AutoClose
    private static final Lab LAB = new Lab();

    @AutoClose
    private static RawPort server;

    @AutoClose
    private static RawPort client;

    private static Line line;
    private static Pair pair;
    private static long seed = 1L << 32;

    @BeforeAll
    static void startDaemons() {
        line = Line.direct(LAB);
        line.setMtu(MTU);
        line.hostOffloadsOff();
        pair = Pair.oneWay(line);
        server = new RawPort(line.server(), "eth");
        client = new RawPort(line.client(), "eth");
        // To a station that has never spoken, a frame now and then crosses unchanged.
        client.send(Frames.turnedRound(Frames.udp(new byte[18])));
        server.receive(1);
    }

    static Stream<int[]> tagStacks() {
        return Stream.of(
                new int[] {},
                new int[] {Frames.CUSTOMER_TAG},
                new int[] {Frames.CUSTOMER_TAG | 0xB064},
                new int[] {Frames.SERVICE_TAG | 200},
                new int[] {Frames.SERVICE_TAG | 200, Frames.CUSTOMER_TAG | 100},
                new int[] {Frames.CUSTOMER_TAG | 1, Frames.CUSTOMER_TAG | 2});
    }

    @ParameterizedTest
    @MethodSource("tagStacks")
    void tagsArriveIntactAndStayVisibleOnTheWan(int[] tags) {
        byte[] frame = Frames.udp(Payloads.random(++seed, 1472), tags);
        try (RawPort wan = new RawPort(line.b(), "wan")) {
            // Frames cross unchanged until a probe has come through under their tags.
            Await.until(
                    () -> crossing(Frames.udp(Payloads.random(++seed, 1000), tags), wan).stream()
                            .anyMatch(each -> each.length > 1000 && Frames.isRefrainsUnder(each, tags)),
                    pair::toString);

            assertThat(crossing(frame, wan))
                    .filteredOn(each -> each.length >= 150)
                    .singleElement()
                    .matches(each -> Frames.isRefrainsUnder(each, tags));
            assertThat(crossing(frame, wan))
                    .allMatch(each -> each.length < 150)
                    .anyMatch(each -> Frames.isRefrainsUnder(each, tags));
        }
    }

    /** Sends the frame across, and returns what the WAN carried meanwhile. */
    private static List<byte[]> crossing(byte[] frame, RawPort wan) {
        server.send(frame);
        assertThat(client.receive(1)).containsExactly(frame);
        return wan.arrived().stream().filter(Frames::isUnicast).toList();
    }

    @Test
    void jumboFrameShrinksWhenRepeated() {
        long before = line.wanBytes();
        assertCrossTwice(List.of(Frames.udp(Payloads.random(1, MTU - 28))));
        assertThat(line.wanBytes() - before).isLessThan(MTU * 3 / 2);
    }

    @Test
    void tcpWithJumboFramesShrinksWhenRepeated() {
        Savings.assertRepeatShrinks(line);
    }

    @Test
    void trailersWrongChecksumsAndMalformedPacketsAreKept() {
        byte[] sound = Frames.udp(Pages.text(2, 900));
        byte[] withTrailer = Arrays.copyOf(sound, sound.length + 6);
        withTrailer[sound.length + 3] = 42;
        byte[] wrongChecksum = sound.clone();
        wrongChecksum[Frames.UDP_HEADERS_BYTES - 1] = 1;
        byte[] cut = Arrays.copyOf(sound, 700);
        byte[] notIp = Frames.ethernet(0x0800, Payloads.random(3, 800));
        assertCrossTwice(List.of(sound, withTrailer, wrongChecksum, cut, notIp));
    }

    @Test
    void checksumThatOnlyLooksUnfinishedIsKept() {
        byte[] frame = Frames.udp(Payloads.random(4, 600));
        // The sum of the pseudo-header, which is what a sender leaves to its NIC.
        ByteBuffer.wrap(frame).putShort(Frames.UDP_HEADERS_BYTES - 2, (short) 0x56DC);
        assertCrossTwice(List.of(frame));
    }

    /** Records of other link types cross too, under the Ethernet header that the reader gives them. */
    @Test
    void publicCapturesReplayedTwiceComeOutByteForByte() throws IOException {
        List<byte[]> frames = new ArrayList<>();
        try (Stream<Path> files = Files.list(Needs.publicCaptures())) {
            files.filter(file -> file.getFileName().toString().contains(".pcap"))
                    .sorted()
                    .forEach(file -> read(file, frames));
        }
        Direction before = pair.a().outbound();
        assertThat(frames).isNotEmpty();
        assertCrossTwice(frames);
        assertThat(pair.a().outbound().since(before, Counter.HITS)).isPositive();
        System.err.println("Replayed " + frames.size() + " frames twice");
    }

    private static void read(Path file, List<byte[]> frames) {
        try (CaptureReader reader = CaptureReader.open(file)) {
            while (reader.next()) {
                if (reader.packet().hasFrame()) {
                    frames.add(reader.packet().frame().toByteArray());
                }
            }
        } catch (Failure unsupported) {
            assertThat(unsupported).hasMessageContaining("link type");
            System.err.println("Not replayed: " + unsupported.getMessage());
        }
    }

    /** The hosts send finished frames, so this holds after whatever the tests have sent. */
    @AfterEach
    void pcap4jStillReadsThePorts() {
        Direction sent = pair.a().outbound();
        Direction received = pair.b().inbound();
        assertCrossTwice(List.of(Frames.udp(new byte[100])));
        assertThat(pair.a().outbound().since(sent, Counter.PCAP_FRAMES)).isGreaterThanOrEqualTo(2);
        assertThat(pair.b().inbound().since(received, Counter.PCAP_FRAMES)).isGreaterThanOrEqualTo(2);
    }

    private static void assertCrossTwice(List<byte[]> frames) {
        for (int pass = 0; pass < 2; pass++) {
            for (int at = 0; at < frames.size(); at += BATCH_FRAMES) {
                List<byte[]> batch = frames.subList(at, Math.min(at + BATCH_FRAMES, frames.size()));
                batch.forEach(server::send);
                assertThat(client.receive(batch.size())).containsExactlyElementsOf(batch);
            }
        }
    }
}
