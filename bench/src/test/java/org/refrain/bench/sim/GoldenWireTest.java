package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Inbound;
import org.refrain.common.link.PlainOutbound;
import org.refrain.common.link.Station;
import org.refrain.common.link.WanChannel;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.WireFrame;
import org.refrain.decompressor.Decompressor;

/** What version 1 of the protocol sent must mean the same to every later release. No sample is ever regenerated. */
class GoldenWireTest {
    private static final String PLAIN = "wire-v1.txt";
    private static final String KEYED = "wire-v1-keyed.txt";

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEYED})
    void recordedSessionsStillDecode(String sample) throws IOException {
        assertThat(decode(sample, key(sample))).isNotEmpty().containsExactlyElementsOf(lines(sample, "delivered"));
    }

    @Test
    void anotherKeyOpensOnlyWhatCrossedPlain() throws IOException {
        assertThat(decode(KEYED, new SharedKey(new byte[SharedKey.BYTES])))
                .hasSizeLessThan(lines(KEYED, "delivered").size())
                .isSubsetOf(lines(KEYED, "forward"));
    }

    @ParameterizedTest
    @CsvSource({PLAIN + ", 9", KEYED + ", 6"})
    void everyKindOfControlFrameIsStillWrittenTheSame(String sample, int kindsRecorded) throws IOException {
        SharedKey key = key(sample);
        Set<Message.Kind> kinds = EnumSet.noneOf(Message.Kind.class);
        for (byte[] recorded : lines(sample, "forward|backward")) {
            Frame frame = Frame.copyOf(recorded);
            WireFrame wire = new WireFrame();
            if (LinkCase.isControl(frame) && wire.wrap(frame, Ethernet.ADDRESSES_BYTES)) {
                ControlFrame control = ControlFrame.read(wire);
                Frame written = new Frame(2000);
                control.write(
                        written,
                        settings(control.role(), Ethernet.source(frame), key),
                        new byte[0],
                        new Authenticator(key));
                assertThat(written.toByteArray()).isEqualTo(recorded);
                kinds.add(control.message().kind());
            }
        }

        assertThat(kinds).hasSize(kindsRecorded);
    }

    private static List<byte[]> decode(String sample, SharedKey key) throws IOException {
        List<byte[]> delivered = new ArrayList<>();
        // The recorded resets quote the challenge that this generator gives.
        WanChannel wan = new WanChannel(settings(Role.DECOMPRESSOR, 2, key), () -> 2, frame -> {});
        Inbound inbound =
                new Decompressor(Dictionary.inMemory(1 << 20), wan, frame -> delivered.add(frame.toByteArray()));
        try (Station far = new Station(wan, new PlainOutbound(wan), inbound)) {
            lines(sample, "forward").forEach(frame -> far.onWanFrame(Frame.copyOf(frame), 0));
        }
        return delivered;
    }

    private static LinkSettings settings(Role role, long address, SharedKey key) {
        return new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, address, 1500, key);
    }

    /** Null for a sample that has none. */
    private static SharedKey key(String sample) throws IOException {
        return lines(sample, "key").stream().map(SharedKey::new).findFirst().orElse(null);
    }

    private static List<byte[]> lines(String sample, String labels) throws IOException {
        return Files.readAllLines(Path.of("../docs/samples", sample)).stream()
                .map(line -> line.split(" "))
                .filter(words -> words[0].matches(labels))
                .map(words -> TestFrames.hex(words[1]))
                .toList();
    }
}
