package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.stats.Counter;

class NegotiationTest {
    private static final byte[] FRAME = BundleTest.frame(80, 1, 1400);

    @ParameterizedTest
    @CsvSource({"2, 2, 2", "1, 2, 1", "2, 1, 1"})
    void theLatestProtocolThatBothOfferIsUsed(int nearOffers, int farOffers, int used) {
        try (WirePair pair =
                new WirePair(near -> near.withProtocol(nearOffers), far -> far.withProtocol(farOffers)).connect()) {
            assertSaves(pair, used);
        }
    }

    @Test
    void wanThatPassesNoDatagramsGetsProtocolOne() {
        try (WirePair pair = new WirePair()) {
            pair.forward = frame -> WirePair.isDatagram(frame) ? null : frame;
            assertSaves(pair.connect(), 1);
        }
    }

    @Test
    void nothingIsEncodedUnderProtocolOneWhileTheLinkMayYetAnswer() {
        try (WirePair pair = new WirePair()) {
            pair.forward = frame -> WirePair.isDatagram(frame) ? null : frame;
            pair.run(0.5);
            pair.send(FRAME, FRAME);

            assertThat(pair.sent(Counter.PAYLOADS)).isEqualTo(2);
            assertThat(pair.sent(Counter.FRAMES_ENCODED)).isZero();
        }
    }

    @Test
    void wanThatStopsPassingDatagramsGetsProtocolOne() {
        try (WirePair pair = new WirePair().connect()) {
            pair.forward = frame -> WirePair.isDatagram(frame) ? null : frame;
            pair.send(BundleTest.frame(80, 2, 1400));
            pair.run(20);
            assertSaves(pair, 1);
        }
    }

    @Test
    void linkComesBackAfterAnOutageWithItsDictionary() {
        try (WirePair pair = new WirePair().connect()) {
            pair.send(FRAME);
            pair.run(1);
            pair.forward = frame -> null;
            pair.send(BundleTest.frame(80, 2, 1400));
            pair.run(1);
            assertThat(pair.send(FRAME)).as("unchanged within a second").isEqualTo(FRAME.length);
            pair.run(600);
            pair.forward = UnaryOperator.identity();
            pair.run(3);

            assertThat(pair.send(FRAME)).isLessThan(100);
            assertThat(pair.sent(Counter.PROTOCOL)).isEqualTo(2);
        }
    }

    @Test
    void resetAtEitherEndMakesANewLink() {
        try (WirePair pair = new WirePair().connect()) {
            for (Node node : List.of(pair.near, pair.far)) {
                node.reset(pair.nowNs);
                assertSaves(pair.connect(), 2);
            }
        }
    }

    @Test
    void replayedControlFramesWithOtherRolesDoNotLetADatagramInAgain() {
        try (WirePair pair = new WirePair().connect()) {
            pair.send(FRAME);
            byte[] datagram = pair.onWan.get(0);
            pair.run(1);

            for (byte[] replayed : List.of(firstFrameOf(Role.DECOMPRESSOR), firstFrameOf(Role.BRIDGE), datagram)) {
                pair.far.onWanFrame(Frame.copyOf(replayed), pair.nowNs);
            }
            pair.run(1);

            assertThat(pair.delivered).containsExactly(FRAME);
        }
    }

    @Test
    void tunnelSendsNothingButItsOwnFramesAndKeepsThoseThatComeEarly() {
        try (WirePair pair = new WirePair(settings -> settings.through(new NodeSettings.Tunnel(1200, 70)))) {
            byte[] broadcast = TestFrames.tagged(0x8100, 7, TestFrames.hex("ffffffffffff 020000000001 0806 0001"));
            pair.send(broadcast, FRAME);
            pair.run(1);
            assertThat(pair.delivered).containsExactlyInAnyOrder(broadcast, FRAME);

            pair.forward = frame -> null;
            for (int i = 0; i < 10; i++) {
                pair.send(FRAME);
                pair.run(1);
            }
            assertThat(pair.sent(Counter.DROP_NO_PEER)).isPositive();
            assertThat(pair.onWan)
                    .allMatch(frame -> Bytes.u16(frame, 12) == LinkSettings.DEFAULT_ETHER_TYPE && frame.length <= 1214);
        }
    }

    private static byte[] firstFrameOf(Role role) {
        try (WirePair pair = new WirePair(near -> TestBox.settings(role, 1, 0), UnaryOperator.identity())) {
            pair.run(0.01);
            return pair.onWan.get(0);
        }
    }

    private static void assertSaves(WirePair pair, int protocol) {
        pair.delivered.clear();
        for (int i = 0; i < 2; i++) {
            pair.send(FRAME);
            pair.run(0.3);
        }
        assertThat(pair.send(FRAME)).isLessThan(150);
        pair.run(1);
        assertThat(pair.delivered).containsExactly(FRAME, FRAME, FRAME);
        assertThat(pair.sent(Counter.PROTOCOL)).isEqualTo(protocol);
        assertThat(pair.received(Counter.PROTOCOL)).isEqualTo(protocol);
    }
}
