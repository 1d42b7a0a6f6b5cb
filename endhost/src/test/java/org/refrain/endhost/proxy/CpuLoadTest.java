package org.refrain.endhost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import org.junit.jupiter.api.Test;
import org.refrain.endhost.Prose;

class CpuLoadTest {
    private static final long MS = 1_000_000;

    private long nowNs;
    private final CpuLoad load = new CpuLoad(() -> nowNs);

    @Test
    void effortFallsWhenEncodingTakesMostOfTheTimeAndReturnsAfterIt() {
        workForASecond(4);
        assertThat(load.isHigh()).isFalse();

        workForASecond(7);
        assertThat(load.isHigh()).isTrue();

        nowNs += 5000 * MS;
        workForASecond(1);
        assertThat(load.isHigh()).isFalse();
    }

    @Test
    void streamStaysReadableAcrossChangesOfEffort() {
        EmbeddedChannel sender = new EmbeddedChannel(new StreamCompression(load));
        EmbeddedChannel receiver = new EmbeddedChannel(new StreamCompression(new CpuLoad(() -> 0)));
        byte[] text = Prose.about(1, 300_000);

        int calm = carry(text, sender, receiver);
        workForASecond(9);
        int hurried = carry(text, sender, receiver);
        nowNs += 5000 * MS;
        workForASecond(1);
        int calmAgain = carry(text, sender, receiver);

        assertThat(hurried).isGreaterThan(calm);
        assertThat(calmAgain).isCloseTo(calm, withinPercentage(1));
        sender.close();
        receiver.close();
    }

    private void workForASecond(int busyTenths) {
        for (int turn = 0; turn < 1000; turn++) {
            load.beginWork();
            nowNs += busyTenths * MS / 10;
            load.endWork();
            nowNs += (10 - busyTenths) * MS / 10;
        }
    }

    /** Checks what arrives, and returns the bytes that crossed. */
    private static int carry(byte[] bytes, EmbeddedChannel sender, EmbeddedChannel receiver) {
        sender.writeOutbound(sender.alloc().directBuffer().writeBytes(bytes));
        int crossed = 0;
        for (ByteBuf packed = sender.readOutbound(); packed != null; packed = sender.readOutbound()) {
            crossed += packed.readableBytes();
            receiver.writeInbound(packed);
        }
        ByteArrayOutputStream arrived = new ByteArrayOutputStream();
        for (ByteBuf plain = receiver.readInbound(); plain != null; plain = receiver.readInbound()) {
            arrived.writeBytes(ByteBufUtil.getBytes(plain));
            plain.release();
        }
        assertThat(arrived.toByteArray()).isEqualTo(bytes);
        return crossed;
    }
}
