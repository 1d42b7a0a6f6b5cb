package org.refrain.bench.sim;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;

class OracleTest {
    private static final String WRONG = "a wrong frame left";
    private static final String DOUBLED = "a frame left twice";

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSenderThatDamagesPlainFramesIsCaught(boolean forward) {
        assertCaught(forward, WRONG, (network, frame) -> {
            if (isPlain(frame)) {
                frame.bytes()[frame.length() - 1] ^= 1;
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSenderThatDoublesFramesIsCaught(boolean forward) {
        assertCaught(
                forward,
                DOUBLED,
                (network, frame) -> (forward ? network.forward : network.backward).offer(frame, network.nowNs()));
    }

    @Test
    void aSenderThatChangesTheVlanOfEncodedFramesIsCaught() {
        assertCaught(true, WRONG, (network, frame) -> {
            if (!isPlain(frame) && Ethernet.typeOffset(frame) > Ethernet.ADDRESSES_BYTES) {
                frame.bytes()[15] ^= 1;
            }
        });
    }

    @Test
    void onlyTheLinksOwnDamageToAnUnchangedFrameIsExcused() {
        Oracle oracle = new Oracle(false);
        oracle.onOffered(endingIn(0));
        oracle.onDamaged(endingIn(0), endingIn(1));
        oracle.onDamaged(endingIn(2), endingIn(3));

        oracle.onDelivered(endingIn(1));
        assertThatThrownBy(() -> oracle.onDelivered(endingIn(0))).hasMessageContaining(DOUBLED);
        assertThatThrownBy(() -> oracle.onDelivered(endingIn(3))).hasMessageContaining(WRONG);
    }

    @Test
    void aCopyThatTheLinkMadeExcusesOneMoreOfThatFrameAlone() {
        Oracle oracle = new Oracle(false);
        oracle.onOffered(endingIn(0));
        oracle.onOffered(endingIn(1));
        oracle.onDoubled(endingIn(0));

        oracle.onDelivered(endingIn(1));
        assertThatThrownBy(() -> oracle.onDelivered(endingIn(1))).hasMessageContaining(DOUBLED);
        oracle.onDelivered(endingIn(0));
        oracle.onDelivered(endingIn(0));
        assertThatThrownBy(() -> oracle.onDelivered(endingIn(0))).hasMessageContaining(DOUBLED);
    }

    private static void assertCaught(boolean forward, String verdict, BiConsumer<Network, Frame> fault) {
        for (int i = 0; i < 5; i++) {
            long seed = i;
            assertThatThrownBy(() -> Scenario.run(seed, 1, network -> breakSender(network, forward, fault)))
                    .hasMessageContaining(verdict);
        }
    }

    private static void breakSender(Network network, boolean forward, BiConsumer<Network, Frame> fault) {
        Predicate<Frame> gate = frame -> {
            fault.accept(network, frame);
            return true;
        };
        if (forward) {
            network.forwardGate = gate;
        } else {
            network.backwardGate = gate;
        }
    }

    private static boolean isPlain(Frame frame) {
        return Bytes.u16(frame.bytes(), Ethernet.typeOffset(frame)) != LinkSettings.DEFAULT_ETHER_TYPE;
    }

    private static Frame endingIn(int last) {
        return Frame.copyOf(TestFrames.tcpFrame(80, new byte[] {(byte) last}));
    }
}
