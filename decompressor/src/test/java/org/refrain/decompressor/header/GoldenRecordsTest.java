package org.refrain.decompressor.header;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.common.TestFrames.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a record meant in protocol 2 it must mean to every later release. The sample is never regenerated. */
class GoldenRecordsTest {
    private final HeaderDecoder decoder = new HeaderDecoder();
    private final RecordedHeader header = new RecordedHeader();

    @Test
    void recordedBundlesStillDecode() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("../docs/samples/headers-v2.txt"));
        for (String line : lines) {
            String[] words = line.split(" ", -1);
            switch (words[0]) {
                case "bundle" -> decoder.begin(Long.parseLong(words[1]));
                case "record" -> check(hex(words[1]), Integer.parseInt(words[2]), hex(words[3]));
                case "refused" -> assertThat(decode(hex(words[1]))).as(line).isEqualTo(HeaderDecoder.MALFORMED);
                default -> assertThat(line).startsWith("#");
            }
        }

        assertThat(lines.stream().filter(line -> line.startsWith("record")).count())
                .isEqualTo(199);
    }

    private void check(byte[] record, int callerBits, byte[] frame) {
        assertThat(decode(record)).isEqualTo(record.length);
        byte[] rebuilt = new byte[header.frameLength()];
        int covered = header.coveredBytes();
        System.arraycopy(frame, covered, rebuilt, covered, header.payloadEnd() - covered);
        header.finish(rebuilt);

        assertThat(rebuilt).isEqualTo(frame);
        assertThat(header.callerBits()).isEqualTo(callerBits);
    }

    private int decode(byte[] record) {
        return decoder.decode(record, 0, record.length, header);
    }
}
