package org.refrain.common.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplayWindowTest {
    @Test
    void eachCounterPassesOnceEvenLateAndAcrossTheWrap() {
        ReplayWindow window = new ReplayWindow();
        window.startAt(-2);

        assertThat(IntStream.of(-3, -2, 1, -1, 1, 0, -1, 100, 36, 37).filter(window::accept))
                .containsExactly(1, -1, 0, 100, 37);
    }
}
