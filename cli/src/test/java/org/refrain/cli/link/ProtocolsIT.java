package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Lane;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** What {@code --protocol} and {@code --repair} choose. */
@NeedsLab
class ProtocolsIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.sites(lab);
    private final EmulatedLink link = new EmulatedLink(line);

    @ParameterizedTest
    @CsvSource({
        "compressor, decompressor, 2",
        "compressor, decompressor --protocol 1, 1",
        "bridge --protocol 1, bridge, 1"
    })
    void pairSavesByTheLatestProtocolThatBothOffer(String atA, String atB, int protocol) {
        Pair pair = new Pair(start(line.a(), atA), start(line.b(), atB));
        pair.awaitUp();

        Savings.assertRepeatedDatagramsShrink(line);

        assertThat(pair.a().outbound().get(Counter.PROTOCOL)).isEqualTo(protocol);
        assertThat(pair.b().inbound().get(Counter.PROTOCOL)).isEqualTo(protocol);
        assertThat(pair.b().inbound().get(Counter.DATAGRAMS) > 0).isEqualTo(protocol == 2);
    }

    @Test
    void carrierThatAdmitsOnlyKnownAddressesLeavesThePairOnProtocol1() {
        Fault strangers = Fault.losing(
                frame -> !HexFormat.ofDelimiter(":").formatHex(frame, 6, 9).equals(Lab.MAC_PREFIX));
        link.forward().setFault(strangers);
        link.reverse().setFault(strangers);
        Pair pair = Pair.bothWays(line);
        // The link first gets its time to answer.
        Await.until(() -> Download.wanCost(line, new byte[10_000]) < 5000, pair::toString);

        Savings.assertRepeatedDatagramsShrink(line);

        assertThat(pair.a().outbound().get(Counter.PROTOCOL)).isOne();
    }

    @Test
    void repairIsOffOnlyOnTheWayFromTheBoxThatSaysSo() {
        Pair pair = new Pair(start(line.a(), "bridge --repair off"), start(line.b(), "bridge"));
        pair.awaitUp();
        new Pair(pair.b(), pair.a()).awaitUp();
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort client = new RawPort(line.client(), "eth")) {
            Direction before = pair.a().outbound();
            SplittableRandom seeds = new SplittableRandom(1);

            Await.until(
                    () -> {
                        byte[] frame = Frames.udp(Payloads.random(seeds.nextLong(), 1000));
                        sendAndLose(server, frame, link.forward());
                        sendAndLose(client, Frames.turnedRound(frame), link.reverse());
                        return !server.arrived().isEmpty()
                                && pair.a().outbound().since(before, Counter.SEGMENTS_LOST) > 0;
                    },
                    pair::toString);

            assertThat(client.arrived()).isEmpty();
            assertThat(pair.a().outbound().since(before, Counter.LOSS_REPAIR_BYTES))
                    .isZero();
        }
    }

    /** Returns once the lane has lost the frame's first copy. */
    private static void sendAndLose(RawPort port, byte[] frame, Lane lane) {
        AtomicBoolean lost = new AtomicBoolean();
        lane.setFault(Fault.losing(each -> each.length > 1000 && !lost.getAndSet(true)));
        port.send(frame);
        Await.until(lost::get, () -> "the frame on the WAN");
        // Time for the loss to be noticed, so that a repair is not the next victim.
        Await.sleep(Duration.ofMillis(400));
    }

    private static Daemon start(Host box, String roleAndOptions) {
        String[] words = roleAndOptions.split(" ");
        return Daemon.start(box, words[0], Arrays.copyOfRange(words, 1, words.length));
    }
}
