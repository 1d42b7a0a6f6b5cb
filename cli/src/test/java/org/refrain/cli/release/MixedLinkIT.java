package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.cli.release.Releases.CURRENT;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Build;
import org.refrain.lab.Daemon;
import org.refrain.lab.Download;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.UdpFlow;

/** A released daemon at one end of a link, and this code at the other. Every download checks each byte. */
@NeedsLab
class MixedLinkIT {
    private static final int BYTES = 400_000;
    private static final int DATAGRAMS = 100;
    private static final double MOST_SHARE_OF_REPEAT = 0.25;
    private static final double MOST_SHARE_OF_TEXT = 0.9;

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private final List<String> options = new ArrayList<>(List.of("--dictionary=32M"));
    private final List<Route> routes = new ArrayList<>();
    private long seed;
    private Pair pair;

    /** One direction of the line, and two files that crossed it before any box was replaced. */
    private record Route(Line line, String server, byte[] stored, byte[] spare) {
        double shareOnWan(byte[] content) {
            return Download.wanCost(line, server, content) / (double) content.length;
        }
    }

    static Stream<Arguments> links() {
        return Releases.all().stream()
                .flatMap(release -> Stream.of(
                        Arguments.of(release, "bridge", "bridge", false),
                        Arguments.of(release, "bridge", "bridge", true),
                        Arguments.of(release, "compressor", "decompressor", false),
                        Arguments.of(release, "compressor", "decompressor", true)));
    }

    @ParameterizedTest(name = "{0}: {1} and {2}, keyed: {3}")
    @MethodSource("links")
    void storedPayloadsSaveThroughAnUpgradeAndADowngradeOfOneBoxAtATime(
            Build release, String roleOfA, String roleOfB, boolean keyed) {
        if (keyed) {
            Releases.run(lab, release, "keygen", lab.directory().resolve("key"));
            options.add("--key-file=" + lab.directory().resolve("key"));
        }
        routes.add(new Route(line, Line.SERVER, random(), random()));
        if (roleOfA.equals("bridge")) {
            routes.add(new Route(line.reversed(), Line.CLIENT, random(), random()));
        }
        pair = new Pair(startStoring(line.a(), release, roleOfA), startStoring(line.b(), release, roleOfB));
        awaitUp();
        for (Route route : routes) {
            assertThat(route.shareOnWan(route.stored())).isGreaterThan(1);
            assertThat(route.shareOnWan(route.spare())).isGreaterThan(1);
        }

        for (Build next : List.of(CURRENT, release)) {
            assertThat(pair.a().program().terminate()).isZero();
            pair = new Pair(startStoring(line.a(), next, roleOfA), pair.b());
            assertSaves("box a changed to " + next);

            assertThat(pair.b().program().terminate()).isZero();
            pair = new Pair(pair.a(), startStoring(line.b(), next, roleOfB));
            assertSaves("both boxes changed to " + next);
        }
    }

    /** The golden samples show the converse. */
    @ParameterizedTest
    @MethodSource(Releases.EACH)
    void releaseDecodesEverySchemeAndCodec(Build release) {
        Daemon decompressor = Daemon.start(line.b(), release, "decompressor", "--dictionary=32M");
        Route route = new Route(line, Line.SERVER, random(), random());
        routes.add(route);
        for (String encoding : List.of(
                "--scheme=packet --compress=zstd",
                "--scheme=chunk --compress=deflate",
                "--scheme=match --compress=lzw --fingerprint=sha256",
                "--scheme=sync")) {
            pair = new Pair(
                    Daemon.start(line.a(), "compressor", (encoding + " --dictionary=32M").split(" ")), decompressor);
            awaitUp();
            assertNewTextShrinks(route, encoding);
            assertShare(
                    "repeated datagrams with " + encoding,
                    MOST_SHARE_OF_REPEAT,
                    this::shareOfDatagrams,
                    this::shareOfDatagrams);
            assertNoFrameWasMisread();
            assertThat(pair.a().program().terminate()).isZero();
        }
    }

    private void assertSaves(String step) {
        awaitUp();
        for (Route route : routes) {
            assertShare(
                    "a stored file with " + step,
                    MOST_SHARE_OF_REPEAT,
                    () -> route.shareOnWan(route.stored()),
                    () -> route.shareOnWan(route.spare()));
            assertNewTextShrinks(route, step);
            assertRepeatShrinks(route, step);
        }
        assertNoFrameWasMisread();
    }

    private void assertNewTextShrinks(Route route, String step) {
        DoubleSupplier text = () -> route.shareOnWan(TestText.of(++seed, BYTES));
        assertShare("new text with " + step, MOST_SHARE_OF_TEXT, text, text);
    }

    /** A shifted repeat is cut into other segments, and so crosses as runs, not as whole payloads. */
    private void assertRepeatShrinks(Route route, String step) {
        DoubleSupplier repeat = () -> {
            byte[] content = random();
            route.shareOnWan(content);
            return route.shareOnWan(TestFrames.join(new byte[7], content));
        };
        assertShare("a repeat with " + step, MOST_SHARE_OF_REPEAT, repeat, repeat);
    }

    /** Unlike TCP's segments, datagrams repeat whole, which is all that the packet scheme finds. */
    private double shareOfDatagrams() {
        byte[] payload = Payloads.random(++seed, 1400);
        long before = line.wanBytes();
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            for (int i = 0; i < DATAGRAMS; i++) {
                assertThat(flow.carry(payload)).isEqualTo(payload);
            }
        }
        return (line.wanBytes() - before) / (double) (DATAGRAMS * payload.length);
    }

    /** Recovery would hide from the hosts that the two versions read some frames differently. */
    private void assertNoFrameWasMisread() {
        for (Daemon box : List.of(pair.a(), pair.b())) {
            assertThat(box.inbound().get(Counter.CHECK_FAILURES))
                    .as(box::toString)
                    .isZero();
        }
    }

    /** A stall of the machine can let the compressor's lease lapse for a moment, so other bytes get a second try. */
    private void assertShare(String what, double most, DoubleSupplier first, DoubleSupplier second) {
        double share = first.getAsDouble();
        assertThat(share < most ? share : second.getAsDouble())
                .as(() -> "the share on the WAN of " + what + ", between " + pair)
                .isLessThan(most);
    }

    private void awaitUp() {
        // Boxes that have nothing to carry need not look for each other.
        line.awaitPing();
        pair.awaitUp();
        if (routes.size() == 2) {
            new Pair(pair.b(), pair.a()).awaitUp();
        }
    }

    private Daemon startStoring(Host box, Build build, String role) {
        String state = "--state-dir=" + lab.directory().resolve("state-" + box.role());
        return Daemon.start(
                box,
                build,
                role,
                Stream.concat(options.stream(), Stream.of(state)).toArray(String[]::new));
    }

    private byte[] random() {
        return Payloads.random(++seed, BYTES);
    }
}
