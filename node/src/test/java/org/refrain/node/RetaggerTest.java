package org.refrain.node;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.common.TestFrames;
import org.refrain.common.frame.Frame;

class RetaggerTest {
    @ParameterizedTest
    @CsvSource({
        "7 7 7, 7",
        "6 7 7, 7",
        "7 6 7, 7",
        "7 7 6, 7",
        "20 20 20, 20",
        "21 20 20, 20",
        "20 21 20, 20",
        "20 20 21, 20",
        "20 20 20 7 7 7, 7"
    })
    void oneDamagedProbeMovesNoFrameToAnotherVlan(String arrivedVlans, int vlan) {
        Retagger retagger = new Retagger();
        for (String arrived : arrivedVlans.split(" ", -1)) {
            retagger.onProbe(0x8100_0007L, 0x8100_0000L + Integer.parseInt(arrived));
        }

        assertThat(retagger.retag(Frame.copyOf(inVlan(7))).toByteArray()).isEqualTo(inVlan(vlan));
    }

    private static byte[] inVlan(int vlan) {
        return TestFrames.tagged(0x8100, vlan, TestFrames.tcpFrame(80, new byte[10]));
    }
}
