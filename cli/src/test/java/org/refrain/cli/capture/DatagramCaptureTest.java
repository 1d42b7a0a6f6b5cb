package org.refrain.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.Invocation;
import org.refrain.common.TestFrames;
import org.refrain.lab.Checkout;

/** {@code refrain inspect} and the Wireshark dissector, on the recorded sessions of protocol 2. */
class DatagramCaptureTest {
    private static final String PLAIN = "wire-v2.txt";
    private static final String KEYED = "wire-v2-keyed.txt";
    private static final Pattern DATAGRAM =
            Pattern.compile(" datagram (\\d+)(?:, acks (\\d+))?(?:.*?, segment (\\d+))?");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({PLAIN + ", 4", KEYED + ", 8"})
    void bothReadEveryKindOfDatagramAlike(String sample, int sealBytes) throws Exception {
        Path capture = write(frames(sample));
        List<String> inspected = inspect(capture);
        List<String> dissected = Dissection.byTshark(
                capture,
                "_ws.col.Info",
                "refrain.datagram",
                "refrain.ack_largest",
                "refrain.segment",
                "refrain.seal",
                "_ws.expert.message");

        assertThat(inspected.stream().map(Dissection::kind))
                .contains("segment", "ack", "ping", "size_probe", "fec")
                .doesNotContain("malformed");
        assertThat(dissected).hasSameSizeAs(inspected);
        for (int i = 0; i < inspected.size(); i++) {
            String line = inspected.get(i);
            String[] fields = dissected.get(i).split("\t", -1);
            Matcher numbers = DATAGRAM.matcher(line);
            if (numbers.find()) {
                assertThat(fields[0]).as(line).startsWith(Dissection.kind(line));
                assertThat(String.join(" ", fields[1], fields[2], fields[3]))
                        .isEqualTo(DATAGRAM.matcher(numbers.group()).replaceFirst("$1 $2 $3"));
                assertThat(fields[4]).as(line).hasSize(2 * sealBytes);
                assertThat(fields[5]).as(line).isEmpty();
            } else {
                assertThat(fields[1]).as(line).isEmpty();
            }
        }
    }

    @Test
    void inspectRebuildsHeadersAcrossSegmentsAndRepairs() throws IOException {
        List<String> lines = inspect(write(frames(PLAIN)));

        assertThat(lines)
                .anyMatch(line -> line.contains("10 frames of 505 bytes, first 10.0.0.1:40000 > 10.0.0.2:53 udp"))
                .anyMatch(line -> line.matches(".*1 frame of 3,042 bytes.*; 1 frame of 142 bytes.*"))
                .anyMatch(line -> line.matches(".* fec .*: 1 frame of 74 bytes, 10.0.0.1:80 > 10.0.0.2:40000 tcp.*"))
                .anyMatch(line -> line.endsWith("note claims"))
                .noneMatch(line -> line.contains("does not explain") || line.contains("malformed"));
    }

    @Test
    void aCaptureThatStartsInMidSessionShowsItsKeyAndWhatItCannotExplain() throws IOException {
        List<byte[]> frames = frames(KEYED);
        List<String> lines = inspect(write(frames.subList(frames.size() / 2, frames.size())));

        assertThat(lines.subList(10, lines.size())).allMatch(line -> line.endsWith(", keyed"));
        assertThat(lines).anyMatch(line -> line.contains("whose headers the capture does not explain"));
    }

    @Test
    void damagedDatagramsAreNamedAndBreakNeither() throws Exception {
        Dissection.assertDamageIsNamed(
                frames(PLAIN).stream().filter(frame -> frame.length >= 60).toList(), folder);
    }

    private static List<byte[]> frames(String sample) throws IOException {
        return Files.readAllLines(Checkout.root().resolve("docs/samples").resolve(sample)).stream()
                .filter(line -> line.matches("(forward|backward) .*"))
                .map(line -> TestFrames.hex(line.split(" ")[1]))
                .toList();
    }

    private Path write(List<byte[]> frames) throws IOException {
        return Files.write(folder.resolve("wan.pcap"), TestCaptures.pcap(frames));
    }

    private static List<String> inspect(Path capture) {
        return Invocation.refrain("inspect", capture).result().lines().toList();
    }
}
