package org.refrain.cli.offload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.Port;
import org.refrain.cli.NeedsLab;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.stats.Counters;
import org.refrain.lab.Frames;
import org.refrain.lab.Guest;
import org.refrain.lab.Guest.Work;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;

/** A WAN port hides the link's datagrams from its socket. None is lost or moved when the socket takes over. */
@NeedsLab
class WanPortIT {
    private static final int ETHER_TYPE = LinkSettings.DEFAULT_ETHER_TYPE;

    @AutoClose
    private static final Lab LAB = new Lab();

    private static final Host BOX = LAB.host("box");

    @AutoClose
    private static final Guest GUEST = new Guest(BOX, "wan");

    private final Port port = BOX.enter(() -> {
        Port wan = new Port("wan", new Counters(), new Counters());
        wan.expectDatagrams(ETHER_TYPE);
        wan.open();
        return wan;
    });

    private final List<Integer> received = new ArrayList<>();
    private final Set<Integer> datagrams = new HashSet<>();
    private int sent;

    @AfterEach
    void closePort() {
        BOX.enter(() -> {
            port.close();
            return true;
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 1000})
    void waitingFramesKeepTheirOrder(int before) throws IOException {
        sendAround(before);
        assertAllArriveInOrder();
    }

    @RepeatedTest(10)
    void framesThatKeepComingKeepTheirOrder(RepetitionInfo repetition) throws IOException {
        CompletableFuture<Void> sending =
                CompletableFuture.runAsync(() -> sendAround(199 * repetition.getCurrentRepetition()));
        while (!sending.isDone()) {
            receiveAll();
        }
        sending.join();
        assertAllArriveInOrder();
    }

    private void sendAround(int before) {
        sendMixed(before);
        GUEST.send(Frames.udp(numbered(0)), new Work(34, 6, 0, 0));
        sendMixed(1500);
    }

    private void sendMixed(int count) {
        for (int i = 0; i < count; i++) {
            byte[] frame = switch (i % 7) {
                case 2 -> Frames.udp(numbered(0));
                case 4 -> Frames.ethernet(ETHER_TYPE, numbered(0x10));
                case 5 -> Frames.ethernet(ETHER_TYPE, numbered(0x22), Frames.CUSTOMER_TAG | 7);
                default -> Frames.ethernet(ETHER_TYPE, numbered(0x22));
            };
            GUEST.send(frame, Work.NONE);
        }
    }

    private byte[] numbered(int firstByte) {
        return ByteBuffer.allocate(60).put((byte) firstByte).putInt(56, sent++).array();
    }

    /** A datagram may come twice, as the link drops the second. No other frame may. */
    private void receiveAll() throws IOException {
        try (Poller poller = new Poller(1)) {
            do {
                port.receive(frame -> {
                    byte[] bytes = frame.toByteArray();
                    int number = ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES);
                    if (bytes[14] != 0x22 || datagrams.add(number)) {
                        received.add(number);
                    }
                });
                poller.watch(0, port.socket());
                poller.await(0);
            } while (poller.isReady(0));
        }
    }

    private void assertAllArriveInOrder() throws IOException {
        receiveAll();
        assertThat(received).isEqualTo(IntStream.range(0, sent).boxed().toList());
    }
}
