package org.refrain.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.analyzer.TestTraffic;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.Invocation;
import org.refrain.cli.Needs;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;

class AnalyzeCommandTest {
    private static final String SECRET = "swordfish";

    @TempDir
    Path folder;

    private Path capture;

    @BeforeEach
    void writeCapture() throws IOException {
        byte[] content = TestFrames.join(SECRET.getBytes(StandardCharsets.US_ASCII), TestText.of(1, 14_000));
        List<byte[]> frames = new ArrayList<>();
        for (int visit = 0; visit < 3; visit++) {
            frames.addAll(TestTraffic.transfer("1 203.0.113.1 80", "2 10.0.0.2 40000", content));
        }
        capture = Files.write(
                folder.resolve("link.pcapng"),
                TestCaptures.pcapng(ByteOrder.BIG_ENDIAN, "bell\u0007 \u001b[2J", frames));
    }

    @Test
    void theSummaryPrintsTheGuessTheSchemesAndTheCommandToRun() {
        String summary =
                Invocation.refrain("analyze", capture, "--min-payload", "64").result();

        assertThat(summary)
                .contains(
                        "30 frames",
                        "02:00:00:00:00:02 (10.0.0.2), a guess",
                        "packet",
                        "sync",
                        "gzip a frame",
                        "tcp/80 http")
                .endsWith("  refrain bridge --lan eth1 --wan eth2 --scheme match --dictionary 200M --min-payload 64\n")
                .doesNotContain("\u001b", "\u0007");
    }

    @Test
    void jsonKeepsItsFields() throws IOException {
        JsonObject report = Invocation.refrain("analyze", capture, "--json", "--scheme", "match")
                .json();

        assertThat(new TreeSet<>(fields("", report)))
                .containsAll(Files.readAllLines(Path.of("src/test/resources/analyze-fields-v1.txt")));
        assertThat(report.get("version").getAsInt()).isEqualTo(1);
        assertThat(report.getAsJsonObject("recommendation").get("verdict").getAsString())
                .isEqualTo("pays");
        assertThat(report.getAsJsonArray("schemes")).hasSize(1);
    }

    @Test
    void noReportHoldsPayload() throws IOException {
        Path page = folder.resolve("report.html");
        String reports = Invocation.refrain("analyze", capture, "--details", "--html", page)
                        .result()
                + Invocation.refrain("analyze", capture, "--json").result()
                + Files.readString(page);

        assertThat(reports).contains("Host pair", "host_pairs", "</html>").doesNotContain(SECRET);
    }

    @Test
    void aFileThatEndsInMidRecordGivesResultsAndAWarning() throws IOException {
        byte[] whole = Files.readAllBytes(capture);
        Invocation run =
                Invocation.refrain("analyze", "--json", Files.write(capture, Arrays.copyOf(whole, whole.length - 10)));

        assertThat(run.json().get("frames").getAsInt()).isEqualTo(29);
        assertThat(run.err()).startsWith("refrain: warning: ").contains("ends in the middle of a record");
    }

    @ParameterizedTest
    @CsvSource({
        "--loss 90, 0% to 30%",
        "--loss much, not a percentage",
        "--rtt 5min, not a time",
        "--rtt 4s, 0ms to 3s",
        "--mtu 100, 1280",
        "--local office, not a network",
        "--dictionary 1, 64K",
        "--sizes 1, 64K"
    })
    void aWrongOptionGetsOneLine(String option, String cause) {
        Invocation run = Invocation.refrain("analyze", capture, option.split(" ")[0], option.split(" ")[1]);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(cause);
    }

    @Test
    void thePageNeverReplacesACapture() throws IOException {
        byte[] before = Files.readAllBytes(capture);

        assertThat(Invocation.refrain("analyze", "--html", capture, capture).err())
                .contains("would overwrite the capture");
        assertThat(capture).hasBinaryContent(before);
    }

    @Test
    void aWrongPathIsRefusedBeforeAnyResult() {
        for (Invocation run : List.of(
                Invocation.refrain("analyze", capture, "--html", folder.resolve("absent/report.html")),
                Invocation.refrain("analyze", capture, folder.resolve("absent")))) {
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).hasLineCount(1).contains("absent");
        }
    }

    @Test
    void publicCapturesAreCountedAsTheirManifestSaysOrRefusedByName() throws IOException {
        Path captures = Needs.publicCaptures();
        List<String> manifest = Files.readAllLines(captures.resolve("MANIFEST.tsv"));
        List<String> columns = List.of(manifest.get(0).split("\t"));

        assertThat(manifest.subList(1, manifest.size())).isNotEmpty().allSatisfy(line -> {
            String[] cells = line.split("\t");
            long frames = Long.parseLong(cells[columns.indexOf("packets")]);
            Invocation run = Invocation.refrain("analyze", "--json", captures.resolve(cells[0]));
            if (frames == 0 || cells[columns.indexOf("link_type")].contains("802-11")) {
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.err()).hasLineCount(1).contains(frames == 0 ? "is empty" : "802.11");
            } else {
                assertThat(run.json().get("frames").getAsLong()).isEqualTo(frames);
                assertThat(run.json().get("bytes").getAsString()).isEqualTo(cells[columns.indexOf("captured_bytes")]);
            }
        });
    }

    private static List<String> fields(String path, JsonElement json) {
        if (json.isJsonObject()) {
            return json.getAsJsonObject().entrySet().stream()
                    .flatMap(field -> fields(path + "." + field.getKey(), field.getValue()).stream())
                    .toList();
        }
        boolean filled = json.isJsonArray() && !json.getAsJsonArray().isEmpty();
        return filled ? fields(path + "[]", json.getAsJsonArray().get(0)) : List.of(path);
    }
}
