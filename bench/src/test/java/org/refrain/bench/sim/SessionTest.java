package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.dictionary.Fingerprint;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.Digest;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Reject;
import org.refrain.common.wire.WireFrame;

class SessionTest extends LinkCase {
    private static final SharedKey KEY = new SharedKey(TestText.random(1, SharedKey.BYTES));

    @ParameterizedTest
    @EnumSource(names = {"DICTIONARY_MISMATCH", "ETHERTYPE_MISMATCH", "KEY_MISMATCH"})
    void bothEndsNameAMismatchAndFramesPassUnchanged(PeerState cause) {
        switch (cause) {
            case DICTIONARY_MISMATCH -> network.far.dictionaryBytes *= 2;
            case ETHERTYPE_MISMATCH -> network.far.etherType++;
            default -> network.far.key = KEY;
        }
        start();

        assertThat(send(random(1), random(1))).isEqualTo(2L * random(1).length);
        assertThat(List.of(network.sender().state(), network.receiver().state()))
                .containsOnly(cause);
    }

    @Test
    void twoDecompressorsNameTheirMistake() {
        network.near.role = Role.DECOMPRESSOR;
        network.start();

        assertThat(network.receiver().state()).isEqualTo(PeerState.ROLE_MISMATCH);
    }

    @Test
    void aOneWayPathIsNamedByTheEndThatHears() {
        network.backwardGate = frame -> false;
        network.start().run(5 * SECOND);

        assertThat(network.sender().state()).isEqualTo(PeerState.SEARCHING);
        assertThat(network.receiver().state()).isEqualTo(PeerState.ONE_WAY);
    }

    @Test
    void framesPassWithinASecondAndARoundTripOfThePeersDeathAndSavingsReturnWithIt() {
        start();
        network.far.close();
        network.run(SECOND + ROUND_TRIP);
        assertThat(send(random(-1))).isEqualTo(random(-1).length);

        network.run(30 * SECOND);
        assertThat(network.sender().state()).isEqualTo(PeerState.SILENT);
        network.far.start();
        network.run(SECOND / 2);
        assertThat(send(random(1), random(1))).isLessThan(random(1).length + 100);
    }

    @Test
    void aPathThatTurnsOneWayInMidSessionIsNamedToo() {
        start();
        network.forwardGate = frame -> false;
        network.run(30 * SECOND);

        assertThat(network.sender().state()).isEqualTo(PeerState.ONE_WAY);
    }

    @Test
    void afterALongPauseTheFirstDataOfAConnectionIsAlreadyEncoded() {
        start();
        network.run(605 * SECOND);
        byte[] syn = TestFrames.tcpFrame(80, new byte[0]);
        syn[47] = 0x12;

        send(syn);
        network.run(ROUND_TRIP);

        assertThat(send(random(-1))).isLessThan(100);
    }

    @Test
    void aGoodbyeStopsTheEncodingAtOnce() {
        start();
        network.far.node().sayGoodbye(network.nowNs());
        network.far.close();
        network.run(ROUND_TRIP);

        assertThat(send(random(-1))).isEqualTo(random(-1).length);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void storedDictionariesCarryOnOnlyIfBothEndsKeptTheirs(boolean nearKeeps, boolean farKeeps) {
        start();
        byte[] file = TestText.random(1, 140_000);
        long first = send(segments(file));
        network.run(SECOND);
        restart(network.near, nearKeeps);
        restart(network.far, farKeeps);
        network.run(SECOND / 2);
        delivered.clear();

        long second = send(segments(TestFrames.join(new byte[5], file)));
        network.run(ROUND_TRIP);

        assertThat(second < first / 10).isEqualTo(nearKeeps && farKeeps);
        assertThat(delivered).hasSize(100);
        assertThat(received(Counter.REJECTS)).isZero();
    }

    @Test
    void aFarDictionaryThatLostMostOfItsPayloadsIsGivenUp() {
        start();
        network.far.saveToDisk();
        byte[][] file = segments(TestText.random(1, 700_000));
        send(file);
        network.run(2 * SECOND);
        restart(network.far, false);
        network.run(SECOND);

        send(file);
        network.run(SECOND);

        assertThat(sent(Counter.RESETS)).isEqualTo(2);
        // 171 rejects are enough to give up, and those of one more round trip are answered meanwhile.
        assertThat(sent(Counter.REPAIRS)).isLessThanOrEqualTo(171 + 40);
    }

    @Test
    void crossingResetsEndInOneEmptyPair() {
        start();
        network.near.node().reset(network.nowNs());
        network.far.node().reset(network.nowNs());
        network.run(SECOND / 2);

        assertThat(sent(Counter.DICTIONARY_ENTRIES) + received(Counter.DICTIONARY_ENTRIES))
                .isZero();
        assertThat(send(random(-1), random(-1))).isBetween(1454L, 1554L);
    }

    @Test
    void replayingEveryControlFrameEverSentChangesNothing() {
        network.near.key = KEY;
        network.far.key = KEY;
        List<byte[]> backward = new ArrayList<>();
        network.backwardGate = frame -> backward.add(frame.toByteArray());
        start();
        network.far.node().reset(network.nowNs());
        network.run(SECOND / 2);
        framesToLose = 1;
        send(random(1), random(1));
        network.run(SECOND);
        List<Long> before = List.of(sent(Counter.RESETS), sent(Counter.REPAIRS), received(Counter.RESETS));

        for (byte[] frame : Stream.concat(onWan.stream(), backward.stream()).toList()) {
            if (isControl(Frame.copyOf(frame))) {
                network.near.node().onWanFrame(Frame.copyOf(frame), network.nowNs());
                network.far.node().onWanFrame(Frame.copyOf(frame), network.nowNs());
                network.run(ROUND_TRIP);
            }
        }

        assertThat(List.of(sent(Counter.RESETS), sent(Counter.REPAIRS), received(Counter.RESETS)))
                .isEqualTo(before);
        assertThat(send(random(1))).isLessThan(100);
    }

    @Test
    void aFloodOfAnOldProbeDrawsFewAnswersAndNoneUnderItsTag() {
        start();
        byte[] probe = TestFrames.tagged(0x8100, 9, onWan.get(0));
        network.near.node().reset(network.nowNs());
        network.run(2 * SECOND);
        List<byte[]> answers = new ArrayList<>();
        network.backwardGate = frame -> answers.add(frame.toByteArray());

        for (int i = 0; i < 1000; i++) {
            network.far.node().onWanFrame(Frame.copyOf(probe), network.nowNs());
        }

        assertThat(answers).hasSize(20).allMatch(answer -> Bytes.u16(answer, 12) == 0x88B5);
    }

    @Test
    void aRejectForgedWithoutTheKeyReadsNothing() {
        network.near.key = KEY;
        network.far.key = KEY;
        start();
        WireFrame wire = new WireFrame();
        wire.wrap(Frame.copyOf(onWan.get(onWan.size() - 1)), Ethernet.ADDRESSES_BYTES);
        int name = new Fingerprint(Digest.MD5.create()).of(random(-1), 54, 1400).name();
        ControlFrame reject = new ControlFrame(
                Role.DECOMPRESSOR, 1, ControlFrame.read(wire).session(), 9999, new Reject(List.of(name)));

        for (SharedKey key : Arrays.asList(null, new SharedKey(new byte[SharedKey.BYTES]), KEY)) {
            assertThat(sent(Counter.REPAIRS)).isZero();
            Frame forged = new Frame(200);
            reject.write(
                    forged,
                    new LinkSettings(Role.DECOMPRESSOR, 0x88B5, 7, 1500, key),
                    new byte[0],
                    new Authenticator(key));
            network.near.node().onWanFrame(forged, network.nowNs());
        }

        // The same reject under the right key is answered, so only the key stood in the way.
        assertThat(sent(Counter.REPAIRS)).isEqualTo(1);
        assertThat(network.sender().state()).isEqualTo(PeerState.UP);
    }

    @Test
    void aCarrierThatPassesOneVlanIsFoundFromTheTraffic() {
        Predicate<Frame> tagged = frame -> Bytes.i32(frame.bytes(), 12) == 0x8100_0007;
        network.forwardGate = tagged;
        network.backwardGate = tagged;
        network.start();
        send(TestFrames.tagged(0x8100, 6, random(1)), TestFrames.tagged(0x8100, 7, random(1)));
        network.run(3 * SECOND);

        assertThat(network.sender().state()).isEqualTo(PeerState.UP);
    }

    @Test
    void anIdleLinkCostsAFewBytesASecond() {
        network.start();
        network.run(1000 * SECOND);

        assertThat(-network.sender().counters().netSavedBytes()).isLessThan(25_000);
        assertThat(List.of(network.sender().state(), network.receiver().state()))
                .containsOnly(PeerState.UP);
    }

    private static void restart(Box box, boolean keep) {
        if (keep) {
            box.saveToDisk();
        }
        box.close();
        box.start();
    }
}
