package org.refrain.analyzer.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;

class DeliveryCheckTest {
    private final DeliveryCheck check = new DeliveryCheck();

    @BeforeEach
    void sendThree() {
        IntStream.range(0, 3).forEach(number -> check.expect(frame(number)));
    }

    @Test
    void framesMayArriveInAnyOrder() {
        IntStream.of(2, 0, 1).forEach(number -> check.accept(frame(number)));

        assertThat(check.undelivered()).isZero();
    }

    @Test
    void oneWrongBitIsADefect() {
        Frame wrong = frame(0);
        wrong.bytes()[99] ^= 1;

        assertThatThrownBy(() -> check.accept(wrong)).hasMessageContaining("differs");
    }

    @Test
    void aFrameDeliveredTwiceIsADefect() {
        check.accept(frame(1));

        assertThatThrownBy(() -> check.accept(frame(1))).hasMessageContaining("differs");
    }

    @Test
    void aMissingFrameIsADefectOnAPerfectLink() {
        IntStream.of(0, 2).forEach(number -> check.accept(frame(number)));

        assertThatThrownBy(check::requireAllDelivered).hasMessageContaining("1 frame vanished");
    }

    private static Frame frame(int number) {
        return Frame.copyOf(TestText.random(number, 100));
    }
}
