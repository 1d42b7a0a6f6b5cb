package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Build;
import org.refrain.lab.Daemon;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** {@code --scheme packet --protocol 1} is the original design, and puts the same frames on the WAN as a release does. */
@NeedsLab
class PacketSchemeIT {
    private static final byte[] SHORT = Payloads.random(1, 499);
    private static final byte[] LONG = Payloads.random(2, 500);
    private static final int LONG_REPEAT = 3;

    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void wanCarriesTheSameFramesAsUnderTheRelease(Build release) throws GeneralSecurityException {
        List<byte[]> sent = new ArrayList<>(
                Stream.of(SHORT, SHORT, LONG, LONG).map(Frames::udp).toList());
        sent.add(Frames.udp(LONG, Frames.CUSTOMER_TAG | 7));
        // Twice what the dictionary holds. The payload that stays in use must outlive the first of them.
        for (int seed = 10; seed < 110; seed++) {
            sent.add(Frames.udp(Payloads.random(seed, 1400)));
            sent.add(Frames.udp(LONG));
        }
        sent.add(Frames.udp(Payloads.random(10, 1400)));

        List<byte[]> carried = carry(sent, Releases.CURRENT, "--protocol=1");

        assertThat(carried).startsWith(sent.get(0), sent.get(1), sent.get(2)).endsWith(sent.get(sent.size() - 1));
        assertThat(List.of(carried.get(LONG_REPEAT), carried.get(sent.size() - 2)))
                .allSatisfy(repeat -> {
                    assertThat(Frames.etherType(repeat)).isEqualTo(0x88B5);
                    assertThat(repeat)
                            .hasSizeLessThan(80)
                            .endsWith(MessageDigest.getInstance("MD5").digest(LONG));
                });
        assertThat(carried).containsExactlyElementsOf(carry(sent, release));
    }

    /** Returns the frames on the WAN, without the control frames. */
    private static List<byte[]> carry(List<byte[]> frames, Build build, String... more) {
        String[] options = Stream.concat(Stream.of("--scheme=packet", "--dictionary=64K"), Stream.of(more))
                .toArray(String[]::new);
        try (Lab lab = new Lab()) {
            Line line = Line.direct(lab);
            new Pair(
                            Daemon.start(line.a(), build, "compressor", options),
                            Daemon.start(line.b(), build, "decompressor", options))
                    .awaitUp();
            try (RawPort server = new RawPort(line.server(), "eth");
                    RawPort wan = new RawPort(line.b(), "wan");
                    RawPort client = new RawPort(line.client(), "eth")) {
                frames.forEach(server::send);
                assertThat(client.receive(frames.size())).containsExactlyElementsOf(frames);
                return wan.arrived().stream().filter(Frames::isUnicast).toList();
            }
        }
    }
}
