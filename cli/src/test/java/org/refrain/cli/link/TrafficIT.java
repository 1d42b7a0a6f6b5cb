package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.cli.Needs;
import org.refrain.cli.NeedsLab;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.RawPort;
import org.refrain.lab.UdpFlow;

/** Real TCP and UDP through two bridges with default settings, on interfaces as Linux leaves them. */
@NeedsLab
class TrafficIT {
    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static Pair pair;

    @BeforeAll
    static void startDaemons() {
        line = Line.direct(LAB);
        pair = Pair.bothWays(line);
    }

    @ParameterizedTest
    @ValueSource(strings = {Line.SERVER, Line.SERVER_V6})
    void repeatedDownloadShrinksThoughTheSenderLeavesSegmentsAndChecksumsToItsNic(String server) {
        assertThat(line.server().run("ethtool -k eth")).contains("tcp-segmentation-offload: on", "tx-checksumming: on");
        byte[] content = Payloads.random(server.hashCode(), 2_000_000);
        Direction before = pair.a().outbound();
        assertThat(Download.wanCost(line, server, content)).isGreaterThan(content.length);
        assertThat(Download.wanCost(line, server, content)).isLessThan(content.length / 5);
        assertThat(pair.a().outbound().since(before, Counter.FRAMES_REPAIRED)).isPositive();
    }

    @Test
    void repeatedUploadShrinksToo() {
        Line reversed = line.reversed();
        byte[] content = Payloads.random(1, 1_000_000);
        Download.wanCost(reversed, Line.CLIENT, content);
        assertThat(Download.wanCost(reversed, Line.CLIENT, content)).isLessThan(content.length / 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {Line.CLIENT, Line.CLIENT_V6})
    void repeatedDatagramsShrink(String client) {
        byte[] payload = Payloads.random(client.hashCode(), 1200);
        try (UdpFlow flow = new UdpFlow(line, client)) {
            assertThat(flow.carry(payload)).isEqualTo(payload);
            long before = line.wanBytes();
            for (int i = 0; i < 100; i++) {
                assertThat(flow.carry(payload)).isEqualTo(payload);
            }
            assertThat(line.wanBytes() - before).isLessThan(100 * payload.length / 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {Line.CLIENT, Line.CLIENT_V6})
    void fragmentedDatagramArrives(String client) {
        byte[] payload = Payloads.random(2, 20_000);
        try (UdpFlow flow = new UdpFlow(line, client)) {
            assertThat(flow.carry(payload)).isEqualTo(payload);
            assertThat(flow.carry(payload)).isEqualTo(payload);
        }
    }

    @Test
    void udpLeftToTheNicIsCutWhereTheSenderAsked() {
        byte[] payloads = Payloads.random(3, 10_500);
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            flow.sendUnsegmented(payloads, 1000);
            for (int at = 0; at < payloads.length; at += 1000) {
                assertThat(flow.receive())
                        .isEqualTo(Arrays.copyOfRange(payloads, at, Math.min(at + 1000, payloads.length)));
            }
        }
    }

    @Test
    void oneWayFlowToAStationThatHasNeverSpokenStillSaves() {
        byte[] frame = Frames.udp(Payloads.random(7, 1200));
        frame[1] = 1;
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            long before = line.wanBytes();
            for (int i = 0; i < 50; i++) {
                server.send(frame);
                assertThat(client.receive(1)).containsExactly(frame);
            }
            assertThat(line.wanBytes() - before).isLessThan(50 * frame.length / 5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2", "1.3"})
    void tlsDownloadStoresNothingButItsHandshake(String version) throws IOException {
        byte[] file = Pages.text(8, 2_000_000);
        Files.write(LAB.directory().resolve("file"), file);
        String inFolder = "cd " + LAB.directory() + "; ";
        line.server()
                .shell(
                        inFolder + Needs.program("openssl")
                                + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=lab -keyout key -out cert");
        Program server = line.server()
                .start(List.of("sh", "-c", inFolder + "exec openssl s_server -WWW -accept 8443 -key key -cert cert"));
        Await.until(() -> server.output().contains("ACCEPT"), server::toString);
        Direction sent = pair.a().outbound();
        Direction received = pair.b().inbound();

        line.client()
                .shell(inFolder
                        + "curl -sSk --noproxy '*' --tls-max %s -o copy https://%s:8443/file"
                                .formatted(version, Line.SERVER));

        server.terminate();
        assertThat(LAB.directory().resolve("copy")).hasBinaryContent(file);
        assertThat(pair.a().outbound().since(sent, Counter.DICTIONARY_USED_BYTES))
                .isLessThan(5000);
        assertThat(pair.b().inbound().since(received, Counter.DICTIONARY_USED_BYTES))
                .isLessThan(5000);
        assertThat(pair.a().outbound().since(sent, Counter.CIPHERTEXT_BYTES)).isGreaterThan(file.length * 9L / 10);
    }

    @Test
    void abortedDownloadCompletesWhenRepeated() {
        Supplier<Payloads> content = () -> Payloads.neverRepeating(4);
        long aborted;
        try (Download download = Download.endless(line, content)) {
            Await.until(() -> download.received() > 1_000_000, () -> "the first megabyte");
            aborted = download.received();
        }
        try (Download download = new Download(line, Line.SERVER, content, aborted + 8_000_000)) {
            download.awaitEnd();
            assertThat(download.received()).isEqualTo(aborted + 8_000_000);
        }
    }

    /** A capture that batches holds every lone frame for its whole timeout, so the quickest ping tells. */
    @Test
    void idleLinkAddsNoBatchingDelay() {
        Await.until(
                () -> {
                    double[] millis = line.client().ping(Line.SERVER, 10, Duration.ofMillis(50));
                    assertThat(millis).hasSize(10);
                    return millis[0] < 1.5;
                },
                () -> "a ping of under 1.5 ms");
    }

    @Test
    void broadcastArrivesOnceAndNeverComesBack() {
        byte[] broadcast = Frames.udp(Payloads.random(5, 100));
        Arrays.fill(broadcast, 0, 6, (byte) 0xFF);
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(broadcast);
            line.awaitPing();
            assertThat(client.arrived()).containsExactly(broadcast);
            assertThat(server.arrived()).isEmpty();
        }
    }

    @Test
    void fullSizeTaggedFrameArrivesWithItsTag() {
        byte[] frame = Frames.udp(Payloads.random(6, 1472), Frames.CUSTOMER_TAG | 7);
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(frame);
            server.send(frame);
            assertThat(frame).hasSize(1518);
            assertThat(client.receive(2)).containsExactly(frame, frame);
        }
    }

    @Test
    void frameWithRefrainsEtherTypeFromTheLanIsCountedAndGoesNoFurther() {
        byte[] frame = Frames.ethernet(LinkSettings.DEFAULT_ETHER_TYPE, new byte[100]);
        Direction before = pair.a().outbound();
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort wan = new RawPort(line.b(), "wan");
                RawPort client = new RawPort(line.client(), "eth")) {
            server.send(frame);
            line.awaitPing();
            assertThat(wan.arrived()).doesNotContain(frame);
            assertThat(client.arrived()).isEmpty();
        }
        Await.until(() -> pair.a().outbound().since(before, Counter.DROP_OWN_ETHERTYPE) == 1, pair.a()::toString);
    }

    @Test
    void statsShowsTheLinkToPeopleAndToScripts() {
        assertThat(pair.a().stats()).containsIgnoringCase("saved");
        assertThat(pair.a().stats("--json")).contains("\"outbound\"", "\"inbound\"", "\"drop_kernel\"");
    }
}
