package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.sim.link.LinkShape;

/** The default scheme over a link that is lossy, full or one-way, and that heals after each test. */
@NeedsLab
class BadLinkIT {
    @AutoClose
    private static final Lab LAB = new Lab();

    private static Line line;
    private static EmulatedLink link;
    private static Pair pair;

    @BeforeAll
    static void startDaemons() {
        line = Line.sites(LAB);
        link = new EmulatedLink(line);
        pair = Pair.oneWay(line);
    }

    @AfterEach
    void savingsReturnOnceTheLinkHeals() {
        link.heal();
        pair.awaitLinked();
        Savings.assertRepeatShrinks(line);
    }

    @Test
    void textStillShrinksWhenOneFrameInTwentyIsLost() {
        link.reshape(LinkShape.of(100, 10).withLoss(0.05), 1);
        long enough = link.forward().lostUnicastFrames() + 30;
        // How many datagrams a text takes, and so how many are lost, depends on how its frames come to be bundled.
        for (int seed = 100; seed < 110 && link.forward().lostUnicastFrames() <= enough; seed++) {
            byte[] text = Pages.text(seed, 2_000_000);
            assertThat(Download.wanCost(line, text)).isLessThan(text.length * 6 / 10);
        }
        assertThat(link.forward().lostUnicastFrames()).isGreaterThan(enough);
    }

    @Test
    void fullSendQueueIsCountedAndCausesNoMisses() {
        Direction before = pair.a().outbound();
        line.a().run("tc qdisc add dev wan root tbf rate 20mbit burst 4k limit 4k");
        try {
            // A careful TCP may get through one download without overrunning the queue.
            for (int seed = 200;
                    seed < 205 && pair.a().outbound().since(before, Counter.DROP_SEND_QUEUE) == 0;
                    seed++) {
                Download.wanCost(line, Pages.text(seed, 2_000_000));
            }
        } finally {
            line.a().run("tc qdisc delete dev wan root");
        }
        Direction after = pair.a().outbound();
        long refused = after.since(before, Counter.DROP_SEND_QUEUE);
        assertThat(refused).isPositive();
        assertThat(after.since(before, Counter.REJECTS)).as("%s", after).isLessThanOrEqualTo(refused);
    }

    @Test
    void oneWayPathIsNamed() {
        link.forward().setFault(Fault.losing(frame -> true));
        pair.b().program().terminate();
        pair.b().startAgain();
        pair.a().awaitOutbound(PeerState.ONE_WAY);
        pair.b().awaitInbound(PeerState.SEARCHING);
        assertThat(pair.a().stats()).contains("does not hear this box");
    }

    @Test
    void framesPassUnchangedWhileThePeerIsSilent() {
        Predicate<byte[]> control = frame -> Frames.etherType(frame) == LinkSettings.DEFAULT_ETHER_TYPE;
        link.reverse().setFault(Fault.losing(control));
        // A quiet link asks nothing of its peer.
        line.awaitPing();
        pair.a().awaitOutbound(PeerState.SILENT);
        Savings.assertRepeatCrossesWhole(line);
    }
}
