package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;

/** Carriers that filter, retag, narrow or damage what crosses between two bridges, whose own ports take jumbo frames. */
@NeedsLab
class CarrierIT {
    private static final int MTU = 9000;

    @AutoClose
    private static final Lab LAB = new Lab();

    @AutoClose
    private static RawPort server;

    @AutoClose
    private static RawPort client;

    private static Line line;
    private static EmulatedLink link;
    private static Pair pair;

    @BeforeAll
    static void startDaemons() {
        line = Line.sites(LAB);
        link = new EmulatedLink(line);
        line.setMtu(MTU);
        pair = Pair.bothWays(line);
        server = new RawPort(line.server(), "eth");
        client = new RawPort(line.client(), "eth");
    }

    @AfterEach
    void savingsReturnOnceTheLinkHeals() {
        link.heal();
        pair.awaitLinked();
        Savings.assertRepeatShrinks(line);
        client.arrived();
    }

    @Test
    void vlanThatTheCarrierBlocksStaysBlockedWhileAnotherSaves() {
        link.forward().setFault(Fault.losing(frame -> tagOf(frame) == vlan(43)));
        byte[] passed = Frames.udp(Payloads.random(1, 1200), vlan(42));
        byte[] blocked = Frames.udp(Payloads.random(1, 1200), vlan(43));

        awaitHits(() -> {
            server.send(blocked);
            server.send(passed);
            assertThat(client.receive(1)).containsExactly(passed);
        });
    }

    @Test
    void framesArriveWithTheTagThatTheCarrierGivesThem() {
        link.forward().setFault(Fault.watching(frame -> {
            if (tagOf(frame) == vlan(50)) {
                ByteBuffer.wrap(frame).putInt(Frames.ETHER_TYPE_OFFSET, vlan(150));
            }
        }));
        byte[] payload = Payloads.random(2, 1200);

        awaitHits(() -> {
            server.send(Frames.udp(payload, vlan(50)));
            assertThat(client.receive(1)).containsExactly(Frames.udp(payload, vlan(150)));
        });
    }

    @Test
    void fullSizeAndJumboFramesCrossAPathThatSilentlyNarrows() {
        Fault narrow = Fault.losing(frame -> frame.length > 1400);
        link.forward().setFault(narrow);
        link.reverse().setFault(narrow);
        Download.wanCost(line, Payloads.random(3, 300_000));
        assertThat(pair.a().outbound().get(Counter.PATH_BYTES)).isLessThan(1400);

        for (int i = 0; i < 40; i++) {
            byte[] frame = Frames.udp(Payloads.random(100 + i, (i % 2 == 0 ? 1500 : MTU) - 28));
            // To a station that has never spoken, which a frame sent unchanged could not reach.
            frame[1] = 1;
            server.send(frame);
            assertThat(client.receive(1)).containsExactly(frame);
        }
    }

    @Test
    void damagedDatagramNeverComesOutWrongOrTwice() {
        AtomicInteger datagrams = new AtomicInteger();
        link.forward().setFault(Fault.watching(each -> {
            int count = Frames.isEncoded(each) ? datagrams.incrementAndGet() : 0;
            if (count % 4 == 1) {
                each[14 + count / 4 % (each.length - 14)] ^= 4;
            }
        }));
        byte[] payload = Payloads.random(4, 1000);
        List<byte[]> sent = new ArrayList<>();
        List<byte[]> arrived = new ArrayList<>();

        Await.until(
                () -> {
                    sent.add(Frames.udp(
                            ByteBuffer.wrap(payload).putInt(sent.size()).array()));
                    server.send(sent.get(sent.size() - 1));
                    arrived.addAll(client.arrived());
                    return arrived.size() >= 100;
                },
                pair::toString);

        assertThat(datagrams.get()).isGreaterThan(80);
        assertThat(arrived).isSubsetOf(sent).doesNotHaveDuplicates();
    }

    private static void awaitHits(Runnable crossing) {
        Direction before = pair.a().outbound();
        Await.until(
                () -> {
                    crossing.run();
                    return pair.a().outbound().since(before, Counter.HITS) > 30;
                },
                pair::toString);
    }

    private static int vlan(int id) {
        return Frames.CUSTOMER_TAG | id;
    }

    private static int tagOf(byte[] frame) {
        return ByteBuffer.wrap(frame).getInt(Frames.ETHER_TYPE_OFFSET);
    }
}
