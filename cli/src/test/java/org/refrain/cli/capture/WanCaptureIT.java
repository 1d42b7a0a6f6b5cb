package org.refrain.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.Invocation;
import org.refrain.cli.NeedsLab;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Units;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.Blacklist;
import org.refrain.common.wire.Confirm;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.ModelPiece;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** {@code refrain inspect} and the Wireshark dissector, on what two real daemons said under protocol 1. */
@NeedsLab
class WanCaptureIT {
    private static final Pattern NAME = Pattern.compile("(?<= )\\p{XDigit}{8}(?=[ ,]|$)");
    private static final List<byte[]> FRAMES = Collections.synchronizedList(new ArrayList<>());

    @TempDir
    Path folder;

    /** One box sends match and the other sync, and the first copy of one payload is lost. */
    @BeforeAll
    static void capture(@TempDir Path keys) throws IOException {
        String key = keys.resolve("key").toString();
        Invocation.refrain("keygen", key).result();
        try (Lab lab = new Lab()) {
            Line line = Line.sites(lab);
            EmulatedLink link = new EmulatedLink(line);
            byte[] lost = Frames.udp(Payloads.random(1, 1000));
            AtomicBoolean dropped = new AtomicBoolean();
            link.reverse().setFault(Fault.watching(FRAMES::add));
            link.forward()
                    .setFault(Fault.losing(
                            frame -> FRAMES.add(frame) && Arrays.equals(frame, lost) && !dropped.getAndSet(true)));
            Daemon a = Daemon.start(line.a(), "bridge", "--key-file", key, "--protocol", "1");
            Daemon b = Daemon.start(line.b(), "bridge", "--key-file", key, "--scheme", "sync");
            new Pair(a, b).awaitUp();
            new Pair(b, a).awaitUp();
            try (RawPort server = new RawPort(line.server(), "eth");
                    RawPort client = new RawPort(line.client(), "eth")) {
                // After a pause a box passes frames unchanged until its peer has answered again.
                Await.until(() -> editsCrossEncoded(client, server), () -> "encoding by sync");
                Await.until(() -> editsCrossEncoded(server, client), () -> "encoding by match");
                server.send(lost);
                server.send(lost);
                client.receive(1);
            }
            a.program().terminate();
            b.awaitInbound(PeerState.SILENT);
        }
        FRAMES.add(control(new Blacklist(0xCAFEF00D)));
        FRAMES.add(control(new Confirm(List.of(1, 2))));
        FRAMES.add(control(new ModelPiece(1, 0, 2, new byte[100])));
    }

    @Test
    void bothReadEveryKindOfFrameAlike() throws Exception {
        Path capture = Files.write(folder.resolve("wan.pcap"), TestCaptures.pcap(FRAMES));
        List<String> inspected =
                Invocation.refrain("inspect", capture).result().lines().toList();
        List<String> dissected = Dissection.byTshark(
                capture, "_ws.col.Protocol", "_ws.col.Info", "refrain.name", "refrain.mac", "_ws.expert.message");

        assertThat(inspected.stream().map(Dissection::kind))
                .contains("plain", "repeat", "parts", "sync")
                .containsAll(Stream.of(Message.Kind.values()).map(Units::label).toList())
                .doesNotContain("malformed");
        assertThat(dissected).hasSameSizeAs(FRAMES).hasSameSizeAs(inspected);
        for (int i = 0; i < FRAMES.size(); i++) {
            String line = inspected.get(i);
            String[] fields = dissected.get(i).split("\t", -1);
            assertThat(fields[0].equals("Refrain") ? fields[1].split(" ")[0] : "plain")
                    .as(line)
                    .isEqualTo(Dissection.kind(line));
            if (!Dissection.kind(line).equals("plain")) {
                assertThat(NAME.matcher(line.substring(line.lastIndexOf(": ")))
                                .results()
                                .map(name -> "0x" + name.group()))
                        .as(line)
                        .containsExactlyElementsOf(Stream.of(fields[2].split(","))
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .limit(4)
                                .toList());
                assertThat(fields[3].length()).as(line).isEqualTo(line.endsWith("keyed") ? 16 : 0);
                assertThat(fields[4]).as(line).isEmpty();
            }
        }
    }

    @Test
    void damagedFramesAreNamedAndBreakNeither() throws Exception {
        Dissection.assertDamageIsNamed(FRAMES, folder);
    }

    /** A text, the same again, and a copy with a few changes. */
    private static boolean editsCrossEncoded(RawPort from, RawPort to) {
        int before = FRAMES.size();
        byte[] text = TestText.of(before, 1200);
        byte[] edited = text.clone();
        IntStream.of(300, 301, 900).forEach(at -> edited[at] = '#');
        Stream.of(text, text, edited).map(Frames::udp).forEach(from::send);
        to.receive(3);
        return List.copyOf(FRAMES).stream()
                        .skip(before)
                        .filter(Frames::isEncoded)
                        .count()
                >= 3;
    }

    /** For the messages that so short a conversation does not bring about. */
    private static byte[] control(Message message) {
        Frame frame = new Frame(1514);
        LinkSettings link =
                new LinkSettings(Role.BRIDGE, LinkSettings.DEFAULT_ETHER_TYPE, 0x0200_0000_0001L, 1500, null);
        new ControlFrame(Role.BRIDGE, 1, 1, 1, message).write(frame, link, new byte[0], new Authenticator(null));
        return frame.toByteArray();
    }
}
