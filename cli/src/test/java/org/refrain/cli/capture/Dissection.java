package org.refrain.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.refrain.analyzer.capture.TestCaptures;
import org.refrain.cli.Invocation;
import org.refrain.cli.Needs;
import org.refrain.lab.Checkout;

/** What the tests of {@code refrain inspect} and the Wireshark dissector share. */
final class Dissection {
    private Dissection() {}

    /** Of a line that {@code inspect} printed. */
    static String kind(String line) {
        return line.strip().split(" +")[3];
    }

    /** A line for each frame, with tabs between the fields. */
    static List<String> byTshark(Path capture, String... fields) throws Exception {
        String script = "lua_script:" + Checkout.root().resolve("wireshark/refrain.lua");
        List<String> command = new ArrayList<>(
                List.of(Needs.program("tshark"), "-n", "-r", capture.toString(), "-X", script, "-T", "fields"));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        return Invocation.of(capture.getParent(), command).result().lines().toList();
    }

    static void assertDamageIsNamed(List<byte[]> frames, Path folder) throws Exception {
        Random random = new Random(1);
        List<byte[]> damaged = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            byte[] frame = frames.get(random.nextInt(frames.size())).clone();
            frame[random.nextInt(14, Math.min(frame.length, 90))] = (byte) random.nextInt();
            damaged.add(random.nextInt(4) == 0 ? Arrays.copyOf(frame, random.nextInt(15, frame.length)) : frame);
        }
        Path capture = Files.write(folder.resolve("damaged.pcap"), TestCaptures.pcap(damaged));

        assertThat(Invocation.refrain("inspect", capture).result())
                .hasLineCount(damaged.size())
                .contains("malformed");
        assertThat(byTshark(capture, "_ws.expert.message"))
                .contains("Malformed frame")
                .noneMatch(message -> message.contains("Lua"));
    }
}
