package org.refrain.node.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.flow.FlowParser;
import org.refrain.common.flow.TrafficClass;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Frame;

class FairQueueTest {
    private static final int PORT_OFFSET = 34;
    private static final int SERIAL_OFFSET = 38;

    private int drops;
    private final FairQueue queue = new FairQueue(2 << 20, () -> drops++);

    @Test
    void anUrgentFrameGoesFirstAndIsDescribed() {
        for (int port = 0; port < 40; port++) {
            queue.add(frame(port, 1400, false), 0);
        }
        Frame call = frame(99, 160, true);
        queue.add(call, 7);

        assertThat(send().toByteArray()).isEqualTo(call.toByteArray());
        assertThat(queue.polledClass()).isEqualTo(TrafficClass.URGENT);
        assertThat(queue.polledArrivalNs()).isEqualTo(7);
        assertThat(queue.polledFlowHash())
                .isEqualTo(new FlowParser().parse(call).flowHash());
        assertThat(queue.size()).isEqualTo(40);
    }

    @Test
    void aMarkedFloodTakesHalfTheLineAndDoesNotDelayACall() {
        for (int i = 0; i < 1000; i++) {
            queue.add(frame(i % 10, 1400, i % 10 > 0), 0);
            queue.add(frame(0, 1400, false), 0);
        }
        int unmarked = 0;
        for (int i = 0; i < 200; i++) {
            unmarked += portOf(send()) == 0 ? 1 : 0;
        }
        assertThat(unmarked).isBetween(97, 100);

        queue.add(frame(99, 160, true), 0);
        assertThat(new int[] {portOf(send()), portOf(send())}).contains(99);
    }

    @Test
    void theLongestFrameWaitsAndALongerOneIsCounted() {
        byte[] longest = TestText.random(1, FairQueue.MAX_FRAME_BYTES);
        queue.add(Frame.copyOf(longest), 0);
        queue.add(Frame.copyOf(Arrays.copyOf(longest, longest.length + 1)), 0);

        assertThat(send().toByteArray()).isEqualTo(longest);
        assertThat(queue.poll(0)).isNull();
        assertThat(drops).isOne();
    }

    @Test
    void everyFrameLeavesIntactAndInItsFlowsOrderOrIsCounted() {
        SplittableRandom random = new SplittableRandom(1);
        Map<Integer, Integer> lastSerials = new HashMap<>();
        int[] checksums = new int[60_000];
        int left = 0;
        for (int serial = 0; serial < checksums.length; serial++) {
            int length = random.nextInt(random.nextInt(200) == 0 ? 60_000 : 600);
            Frame added = frame(random.nextInt(random.nextBoolean() ? 5 : 4000), length, random.nextInt(4) == 0);
            Bytes.put32(added.bytes(), SERIAL_OFFSET, serial);
            checksums[serial] = Arrays.hashCode(added.toByteArray());
            queue.add(added, 0);
            // The queue fills and drains in turn.
            for (int polls = serial / 15_000 % 2 * 2; polls > 0 && !queue.isEmpty(); polls--, left++) {
                Frame frame = send();
                int number = Bytes.i32(frame.bytes(), SERIAL_OFFSET);
                assertThat(Arrays.hashCode(frame.toByteArray())).isEqualTo(checksums[number]);
                assertThat(number).isGreaterThan(lastSerials.getOrDefault(portOf(frame), -1));
                lastSerials.put(portOf(frame), number);
            }
        }
        assertThat(drops).isPositive();
        queue.dropAll();
        assertThat(left + drops).isEqualTo(checksums.length);
    }

    private Frame send() {
        Frame frame = queue.poll(0);
        queue.charge(frame.length());
        return frame;
    }

    private static int portOf(Frame frame) {
        return Bytes.u16(frame.bytes(), PORT_OFFSET);
    }

    private static Frame frame(int port, int payloadBytes, boolean marked) {
        byte[] frame = TestFrames.tcpFrame(port, TestText.random(port, payloadBytes));
        frame[15] = (byte) (marked ? 46 << 2 : 0);
        return Frame.copyOf(frame);
    }
}
