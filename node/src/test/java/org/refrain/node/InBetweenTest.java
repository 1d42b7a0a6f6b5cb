package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.link.wire.Datagram;
import org.refrain.link.wire.Segment;

/** Devices and switches between the boxes. */
class InBetweenTest {
    private static final byte[] MODEM = TestFrames.hex("0200000000aa");

    @Test
    void deviceThatWasHeardGetsItsFramesUnchangedThoughAFarHostForgesItsAddress() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] fromModem = withAddress(6, BundleTest.frame(80, 0, 100));
            pair.near.onWanFrame(Frame.copyOf(fromModem), pair.nowNs);
            pair.run(10);
            pair.far.onLanFrame(Frame.copyOf(fromModem), pair.nowNs);
            pair.run(1);
            byte[] toModem = withAddress(0, BundleTest.frame(80, 1, 1400));
            pair.send(toModem, toModem, toModem);

            assertThat(pair.onWan)
                    .filteredOn(frame -> !WirePair.isDatagram(frame))
                    .containsExactly(toModem, toModem, toModem);
        }
    }

    @Test
    void floodOfForgedAddressesDoesNotMakeTheBoxForgetADeviceInUse() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] fromModem = withAddress(6, BundleTest.frame(80, 0, 100));
            byte[] toModem = withAddress(0, BundleTest.frame(80, 1, 1400));
            pair.near.onWanFrame(Frame.copyOf(fromModem), pair.nowNs);
            pair.send(toModem);
            pair.run(10);
            byte[] flood = TestFrames.hex("ffffffffffff 020000000002 0806");
            for (int forged = 0; forged < 50_000; forged++) {
                Bytes.put32(flood, 8, 0x1000 + forged);
                pair.near.onWanFrame(Frame.copyOf(flood), pair.nowNs);
            }
            pair.far.onLanFrame(Frame.copyOf(fromModem), pair.nowNs);
            pair.run(1);
            pair.onWan.clear();
            pair.send(toModem, toModem, toModem);

            assertThat(pair.onWan)
                    .filteredOn(frame -> !WirePair.isDatagram(frame))
                    .containsExactly(toModem, toModem, toModem);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 8, 60})
    void hostWhoseClaimMeetsAnOutageStaysInsideTheLink(double outageSeconds) {
        try (WirePair pair = new WirePair().connect()) {
            byte[] fromHost = withAddress(6, TestFrames.hex("ffffffffffff 020000000002 0806"));
            pair.far.onLanFrame(Frame.copyOf(fromHost), pair.nowNs);
            pair.backward = frame -> WirePair.isDatagram(frame) ? null : frame;
            pair.run(outageSeconds);
            pair.backward = UnaryOperator.identity();
            pair.run(30);
            byte[] toHost = withAddress(0, BundleTest.frame(80, 1, 1400));
            pair.send(toHost);
            pair.run(1);

            assertThat(pair.send(toHost, toHost, toHost)).isLessThan(200);
        }
    }

    @Test
    void eachOfManyHostsThatSpeakAtOnceStaysInsideTheLink() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] fromHost = TestFrames.hex("ffffffffffff 020000000002 0806");
            byte[] toHost = BundleTest.frame(80, 1, 1400);
            for (int host = 0; host < 300; host++) {
                Bytes.put32(fromHost, 8, 0x1000 + host);
                pair.far.onLanFrame(Frame.copyOf(fromHost), pair.nowNs);
            }
            pair.send(toHost);
            pair.run(10);
            System.arraycopy(fromHost, 6, toHost, 0, 6);

            assertThat(pair.send(toHost, toHost, toHost)).isLessThan(300);
        }
    }

    @Test
    void addressNeverHeardFromIsTriedNowAndThenAndStillSaves() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] frame = withAddress(0, BundleTest.frame(80, 1, 1400));
            for (int i = 0; i < 3000; i++) {
                pair.send(frame);
                pair.run(i % 100 == 99 ? 0.9 : 0);
            }
            pair.run(1);

            assertThat(pair.delivered).hasSize(3000);
            assertThat(pair.onWan)
                    .filteredOn(sent -> Arrays.equals(sent, frame))
                    .hasSizeBetween(2, 4);
            assertThat(pair.sent(Counter.BYTES_OUT)).isLessThan(pair.sent(Counter.BYTES_IN) / 10);
        }
    }

    @Test
    void floodOfForgedAddressesLeavesAKnownHostInsideTheLink() {
        try (WirePair pair = new WirePair().connect()) {
            byte[] toHost = BundleTest.frame(80, 1, 1400);
            pair.send(toHost);
            for (int forged = 0; forged < 20_000; forged++) {
                byte[] flood = TestFrames.udpFrame(9, new byte[100]);
                Bytes.put32(flood, 2, 1);
                Bytes.put32(flood, 8, 0x1000 + forged);
                pair.far.onLanFrame(Frame.copyOf(flood), pair.nowNs);
                pair.run(forged % 50 == 0 ? 0.1 : 0);
            }
            pair.far.onLanFrame(Frame.copyOf(TestFrames.hex("ffffffffffff 020000000002 0806")), pair.nowNs);
            pair.run(1);

            assertThat(pair.send(toHost, toHost, toHost)).isLessThan(200);
        }
    }

    @Test
    void eachVlanCrossesUnderItsOwnTagsOrNotAtAll() {
        try (WirePair pair = new WirePair().connect()) {
            // The carrier passes VLAN 7, which it renames to 70, and drops VLAN 8.
            pair.forward = frame -> {
                if (Bytes.u16(frame, 12) == 0x8100 && frame[15] == 7) {
                    frame[15] = 70;
                }
                return Bytes.u16(frame, 12) == 0x8100 && frame[15] == 8 ? null : frame;
            };
            byte[] untagged = BundleTest.frame(80, 1, 1400);
            for (int i = 0; i < 10; i++) {
                pair.send(TestFrames.tagged(0x8100, 0xA007, untagged), TestFrames.tagged(0x8100, 8, untagged));
                pair.run(0.5);
            }

            assertThat(pair.delivered).hasSize(10).containsOnly(TestFrames.tagged(0x8100, 0xA000 | 70, untagged));
            assertThat(pair.send(TestFrames.tagged(0x8100, 0xA007, untagged))).isLessThan(100);
            assertThat(Bytes.u16(pair.onWan.get(pair.onWan.size() - 1), 14)).isEqualTo(0xA007);
        }
    }

    @Test
    void taggedFramesCrossACarrierThatHasNoRoomToSpareForATag() {
        try (WirePair pair = new WirePair()) {
            pair.forward = frame -> frame.length > 1514 ? null : frame;
            pair.connect().run(5);
            pair.send(TestFrames.tagged(0x8100, 7, BundleTest.frame(80, 0, 100)));
            pair.run(1);
            byte[] full = TestFrames.tagged(0x8100, 7, BundleTest.frame(80, 1, 1460));
            pair.send(full);
            pair.run(3);

            assertThat(pair.delivered).hasSize(2).endsWith(full);
        }
    }

    @Test
    void hostThatSendsThreeTagsWhileTheBoxesMeetDoesNotKeepThemFromALink() {
        try (WirePair pair = new WirePair()) {
            byte[] frame = BundleTest.frame(80, 1, 100);
            for (int vlan = 1; vlan <= 3; vlan++) {
                frame = TestFrames.tagged(0x8100, vlan, frame);
            }
            pair.near.onLanFrame(Frame.copyOf(frame), pair.nowNs);
            pair.connect().run(60);

            assertThat(pair.sent(Counter.PROTOCOL)).isEqualTo(2);
            assertThat(pair.received(Counter.PROTOCOL)).isEqualTo(2);
        }
    }

    @Test
    void hostThatTalksWhileTheBoxesMeetDoesNotChooseTheirVlan() {
        try (WirePair pair = new WirePair()) {
            byte[] tagged = TestFrames.tagged(0x8100, 7, BundleTest.frame(80, 1, 100));
            pair.far.onLanFrame(Frame.copyOf(tagged), pair.nowNs);
            pair.send(tagged);
            pair.connect().run(300);

            assertThat(pair.onWan).isNotEmpty().allMatch(frame -> Ethernet.typeOffset(frame, 0, frame.length) == 12);
        }
    }

    @Test
    void trialFrameDoesNotLetItsFlowOvertakeALostOne() {
        try (WirePair pair = new WirePair().connect()) {
            List<byte[]> frames = IntStream.range(0, 40)
                    .mapToObj(i -> withAddress(0, BundleTest.frame(80, i, 1400)))
                    .toList();
            pair.sendAndLose(frames.get(0));
            UnaryOperator<byte[]> usual = pair.forward;
            pair.forward = frame -> frame.length > 1000 && WirePair.isDatagram(frame) && isResent(frame) ? null : frame;
            frames.subList(1, 39).forEach(pair::send);
            pair.run(0.1);
            pair.send(frames.get(39));
            pair.forward = usual;
            pair.run(2);

            assertThat(pair.delivered).containsExactlyElementsOf(frames);
        }
    }

    private static boolean isResent(byte[] frame) {
        Datagram datagram = new Datagram();
        return datagram.parse(frame, 14, frame.length - 4)
                && datagram.hasSegment()
                && datagram.segment().has(Segment.RESENT);
    }

    private static byte[] withAddress(int at, byte[] frame) {
        System.arraycopy(MODEM, 0, frame, at, MODEM.length);
        return frame;
    }
}
