package org.refrain.cli.offload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.linux.Device;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.MtuAdvice;
import org.refrain.appliance.port.Receiver;
import org.refrain.cli.NeedsLab;
import org.refrain.cli.offload.Packets.Ip;
import org.refrain.cli.offload.Train.Transport;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.lab.Frames;
import org.refrain.lab.Guest;
import org.refrain.lab.Guest.Work;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Payloads;

/** One port, read in this process, with a guest that states its offloads. It needs no kernel to know the tunnels. */
@NeedsLab
class ReceiverIT {
    private static final HexFormat HEX = HexFormat.of();
    private static final Train PLAIN = new Train(Wrapping.NONE, Ip.V4, Transport.TCP, 300);

    @AutoClose
    private static final Lab LAB = new Lab();

    private static final Host BOX = LAB.host("box");

    @AutoClose
    private static final Guest GUEST = new Guest(BOX, "lan");

    private final Counters counters = new Counters();
    private final List<byte[]> expected = new ArrayList<>();
    private final List<byte[]> received = new ArrayList<>();
    private int numbered;

    @AutoClose
    private final Receiver receiver =
            BOX.enter(() -> new Receiver(Device.find("lan").orElseThrow(), counters, new MtuAdvice()));

    @ParameterizedTest
    @EnumSource
    void framesAreFinishedAndCutWhereTheKernelSays(Wrapping wrapping) throws IOException {
        // One segment; merged within the MTU; an exact multiple; segments above the MTU; nearly 64 KB.
        int[][] payloadsAndSegments = {{999, 1360}, {1401, 1360}, {1500, 500}, {20_000, 8000}, {65_000, 1361}};
        for (Ip ip : Ip.values()) {
            for (Transport transport : Transport.values()) {
                for (int[] sizes : payloadsAndSegments) {
                    send(new Train(wrapping, ip, transport, sizes[1]), sizes[0]);
                    assertExpectedFramesArrive();
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void mergedFrameThatNamesNoChecksumIsCutToo(Ip ip) throws IOException {
        Train train = new Train(Wrapping.NONE, ip, Transport.TCP, 1360);
        byte[] payload = Payloads.random(2, 5000);
        train.sendWithoutPlace(GUEST, payload);
        expected.addAll(train.onTheWire(payload));
        assertExpectedFramesArrive();
    }

    @Test
    void finishedFramesAreUntouchedByEitherReaderThoughTheyLookUnfinished() throws IOException {
        for (int reader = 0; reader < 2; reader++) {
            for (Wrapping wrapping : Wrapping.values()) {
                byte[] datagram = Packets.put(Ip.V4.udp(443, new byte[92]), 6, Ip.V4.pseudoHeader(Packets.UDP, 100));
                sendFinished(wrapping.frame(Ip.V4, 0, Ip.V4.packet(0, Packets.UDP, datagram)));
            }
            send(PLAIN, 1);
            assertExpectedFramesArrive();
        }
        assertThat(counters.get(Counter.PCAP_FRAMES)).isEqualTo(Wrapping.values().length);
        assertThat(counters.get(Counter.FRAMES_REPAIRED)).isEqualTo(2);
    }

    @Test
    void sctpGetsItsCrc() throws IOException {
        // The CRC32C of 32 zeros is a test vector of RFC 3720.
        byte[] frame = Frames.ethernet(Ip.V4.etherType(), Ip.V4.packet(0, 132, new byte[32]));
        GUEST.send(frame, new Work(34, 8, 0, 0));
        expected.add(ByteBuffer.wrap(frame).putInt(42, 0xAA36918A).array());
        assertExpectedFramesArrive();
    }

    /** The numbers lie around the sizes of the batches. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 16, 17, 63, 64, 65, 1000})
    void pcapReadsUpToTheFirstOffloadedFrameAndTheSocketGoesOnFromThere(int finishedFrames) throws IOException {
        sendNumbered(finishedFrames);
        send(PLAIN, finishedFrames % 2 == 0 ? 100 : 5000);
        sendNumbered(100);
        assertExpectedFramesArrive();
        assertThat(counters.get(Counter.PCAP_FRAMES)).isEqualTo(finishedFrames);
    }

    @RepeatedTest(10)
    void portMovesToTheSocketWhileFramesKeepComing(RepetitionInfo repetition) throws IOException {
        int finishedFrames = 199 * repetition.getCurrentRepetition();
        CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
            sendNumbered(finishedFrames);
            send(PLAIN, 1000);
            sendNumbered(500);
        });
        while (!sending.isDone()) {
            receiveAll();
        }
        sending.join();
        assertExpectedFramesArrive();
        assertThat(counters.get(Counter.PCAP_FRAMES)).isEqualTo(finishedFrames);
    }

    @Test
    void frameTooLongForTheRingArrivesWholeInItsPlace() throws IOException {
        sendNumbered(70);
        sendFinished(Frames.udp(Payloads.random(1, 9000)));
        sendNumbered(70);
        assertExpectedFramesArrive();
    }

    @Test
    void overflowBeforeTheMoveLosesFramesButDoublesNone() throws IOException {
        sendNumbered(8000);
        GUEST.send(numberedFrame(), new Work(34, 6, 0, 0));
        sendNumbered(100);
        receiveAll();
        assertThat(received.stream().map(frame -> ByteBuffer.wrap(frame).getInt(Frames.UDP_HEADERS_BYTES)))
                .isSorted()
                .doesNotHaveDuplicates()
                .startsWith(0)
                .endsWith(IntStream.range(8000, 8101).boxed().toArray(Integer[]::new));
        assertThat(counters.get(Counter.DROP_KERNEL)).isPositive();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 70})
    void whatCannotBeFinishedIsCountedAndHarmsNoOtherFrame(int finishedFrames) throws IOException {
        byte[] notIp = Frames.ethernet(0x88B6, new byte[3000]);
        for (int round = 0; round < 2; round++) {
            sendNumbered(finishedFrames);
            GUEST.send(Frames.udp(new byte[1200]), new Work(34, 6, Guest.UDP_TO_FRAGMENT, 504));
            sendNumbered(3);
            GUEST.send(notIp, new Work(34, 16, Guest.MERGED_TCP_V4, 1000));
        }
        sendNumbered(3);
        assertExpectedFramesArrive();
        assertThat(counters.get(Counter.DROP_OFFLOAD)).isEqualTo(4);
    }

    private void send(Train train, int payloadBytes) {
        byte[] payload = Payloads.random(payloadBytes, payloadBytes);
        train.send(GUEST, payload);
        expected.addAll(train.onTheWire(payload));
    }

    private void sendNumbered(int count) {
        for (int i = 0; i < count; i++) {
            sendFinished(numberedFrame());
        }
    }

    private byte[] numberedFrame() {
        return Frames.udp(ByteBuffer.allocate(20).putInt(numbered++).array());
    }

    private void sendFinished(byte[] frame) {
        GUEST.send(frame, Work.NONE);
        expected.add(frame);
    }

    /** Reads for as long as the forwarding loop would be woken. */
    private void receiveAll() throws IOException {
        try (Poller poller = new Poller(1)) {
            do {
                receiver.receive(frame -> received.add(frame.toByteArray()));
                poller.watch(0, receiver.socket());
                poller.await(0);
            } while (poller.isReady(0));
        }
    }

    private void assertExpectedFramesArrive() throws IOException {
        receiveAll();
        for (int i = 0; i < Math.min(received.size(), expected.size()); i++) {
            assertThat(HEX.formatHex(received.get(i))).as("frame %d", i).isEqualTo(HEX.formatHex(expected.get(i)));
        }
        assertThat(received.size()).isEqualTo(expected.size());
        received.clear();
        expected.clear();
    }
}
