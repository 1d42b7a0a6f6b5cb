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
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.WireFrame;
import org.refrain.decompressor.Decompressor;

/** What version 1 of the protocol sent must mean the same to every later release. The sample is never regenerated. */
class GoldenWireTest {
    @Test
    void aRecordedSessionOfEveryFrameTypeStillDecodes() throws IOException {
        List<byte[]> delivered = new ArrayList<>();
        // The recorded resets quote the challenge that this generator gives.
        WanChannel wan = new WanChannel(settings(Role.DECOMPRESSOR, 2), () -> 2, frame -> {});
        Inbound inbound =
                new Decompressor(Dictionary.inMemory(1 << 20), wan, frame -> delivered.add(frame.toByteArray()));
        try (Station far = new Station(wan, new PlainOutbound(wan), inbound)) {
            frames("forward").forEach(frame -> far.onWanFrame(Frame.copyOf(frame), 0));
        }

        assertThat(delivered).isNotEmpty().containsExactlyElementsOf(frames("delivered"));
    }

    @Test
    void everyKindOfControlFrameIsStillWrittenTheSame() throws IOException {
        Set<Message.Kind> kinds = EnumSet.noneOf(Message.Kind.class);
        for (byte[] recorded : frames("forward|backward")) {
            Frame frame = Frame.copyOf(recorded);
            WireFrame wire = new WireFrame();
            if (LinkCase.isControl(frame) && wire.wrap(frame, Ethernet.ADDRESSES_BYTES)) {
                ControlFrame control = ControlFrame.read(wire);
                Frame written = new Frame(2000);
                control.write(
                        written,
                        settings(control.role(), Ethernet.source(frame)),
                        new byte[0],
                        new Authenticator(null));
                assertThat(written.toByteArray()).isEqualTo(recorded);
                kinds.add(control.message().kind());
            }
        }

        assertThat(kinds).hasSize(9);
    }

    private static LinkSettings settings(Role role, long address) {
        return new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, address, 1500, null);
    }

    private static List<byte[]> frames(String labels) throws IOException {
        return Files.readAllLines(Path.of("../docs/samples/wire-v1.txt")).stream()
                .map(line -> line.split(" "))
                .filter(words -> words[0].matches(labels))
                .map(words -> TestFrames.hex(words[1]))
                .toList();
    }
}
