package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;

/** One decompressor, told nothing about schemes, serves a compressor of each in turn. */
@NeedsLab
class SchemesIT {
    private static final int BYTES = 1_000_000;

    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static Daemon decompressor;

    @BeforeAll
    static void startDecompressor() {
        line = Line.direct(LAB);
        decompressor = Daemon.start(line.b(), "decompressor");
    }

    /** The columns are the most that first-time text and an edited file may cost, as shares of their size. */
    @ParameterizedTest
    @CsvSource({
        "--scheme packet, 1.1, 1.1",
        "--scheme chunk, 0.5, 0.5",
        "--scheme chunk --compress lzw --fingerprint sha256, 0.8, 0.5",
        "--scheme match, 0.5, 0.15",
        "--scheme sync, 0.5, 0.15"
    })
    void schemeSavesWhatItIsMadeFor(String options, double text, double edited) {
        Daemon compressor = Daemon.start(line.a(), "compressor", options.split(" "));
        try {
            new Pair(compressor, decompressor).awaitUp();
            assertThat(cost(Pages.text(options.hashCode(), BYTES))).as("text").isLessThan(text);
            byte[] file = Payloads.random(options.hashCode(), BYTES);
            assertThat(cost(file)).as("new random bytes").isBetween(1.0, 1.1);
            assertThat(cost(Pages.edited(file))).as("edited").isLessThan(edited);
            Savings.assertRepeatedDatagramsShrink(line);
            assertThat(decompressor.inbound().get(Counter.CHECK_FAILURES)).isZero();
        } finally {
            compressor.program().terminate();
        }
    }

    @Test
    void excludedTrafficIsNeitherStoredNorCompressed() {
        Daemon compressor = Daemon.start(line.a(), "compressor", "--exclude", "tcp");
        try {
            new Pair(compressor, decompressor).awaitUp();
            byte[] secret = Pages.text(1, BYTES);
            assertThat(List.of(cost(secret), cost(secret))).allMatch(share -> share > 1);
            Savings.assertRepeatedDatagramsShrink(line);
            assertThat(decompressor.inbound().get(Counter.DICTIONARY_USED_BYTES))
                    .isLessThan(BYTES / 10);
        } finally {
            compressor.program().terminate();
        }
    }

    private static double cost(byte[] content) {
        return Download.wanCost(line, content) / (double) content.length;
    }
}
