package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.common.wan.WanMeter;

/**
 * What protocol 2 sent must mean the same to every later release. No sample is ever regenerated. Only the receiver is held
 * to them, so a sender may change its choices and its timing.
 */
class GoldenLinkTest {
    private static final String PLAIN = "wire-v2.txt";
    private static final String KEYED = "wire-v2-keyed.txt";

    private final List<String> delivered = new ArrayList<>();
    private long nowNs;

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEYED})
    void recordedSessionsStillDecode(String sample) throws IOException {
        SharedKey key = sample.equals(KEYED)
                ? new SharedKey(TestFrames.hex(hex(KEYED, "key").get(0)))
                : null;
        Counters counters = replay(sample, key);

        assertThat(delivered).isNotEmpty().containsExactlyInAnyOrderElementsOf(hex(sample, "delivered"));
        assertThat(List.of(Counter.DROP_MALFORMED, Counter.DROP_UNAUTHENTIC, Counter.CHECK_FAILURES))
                .allSatisfy(counter -> assertThat(counters.get(counter)).isZero());
    }

    @Test
    void anotherKeyOpensOnlyWhatCrossedUnchanged() throws IOException {
        replay(KEYED, new SharedKey(new byte[SharedKey.BYTES]));

        assertThat(delivered).hasSizeLessThan(5).isSubsetOf(hex(KEYED, "forward"));
    }

    private Counters replay(String sample, SharedKey key) throws IOException {
        Role role = key == null ? Role.DECOMPRESSOR : Role.BRIDGE;
        LinkSettings link = new LinkSettings(role, LinkSettings.DEFAULT_ETHER_TYPE, 2, 1500, key);
        Supplier<Dictionary> dictionary = () -> Dictionary.inMemory(1 << 20);
        Surroundings around = new Surroundings(
                frame -> delivered.add(HexFormat.of().formatHex(frame.toByteArray())),
                new WanMeter(frame -> {}),
                dictionary,
                dictionary,
                () -> 3,
                Runnable::run);
        try (Node far = new Node(new NodeSettings(link, Encoding.defaultFor(Scheme.MATCH), 0), around)) {
            for (String[] words : lines(sample, "forward")) {
                runUntil(far, 1000 * Long.parseLong(words[2]));
                far.onWanFrame(Frame.copyOf(TestFrames.hex(words[1])), nowNs);
            }
            runUntil(far, nowNs + Moment.MILLISECOND);
            return far.inboundStatus(nowNs).counters();
        }
    }

    private void runUntil(Node node, long endNs) {
        do {
            nowNs = Math.max(nowNs, Math.min(endNs, node.onTick(nowNs)));
        } while (nowNs < endNs);
    }

    private static List<String> hex(String sample, String label) throws IOException {
        return lines(sample, label).stream().map(words -> words[1]).toList();
    }

    private static List<String[]> lines(String sample, String label) throws IOException {
        return Files.readAllLines(Path.of("../docs/samples", sample)).stream()
                .map(line -> line.split(" "))
                .filter(words -> words[0].equals(label))
                .toList();
    }
}
