package org.refrain.appliance.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.refrain.appliance.linux.Poller;
import org.refrain.common.stats.Counters;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UdpSocketTest {
    private static final class End implements AutoCloseable {
        final UdpSocket socket;
        final UdpSender sender;
        final UdpReceiver receiver;
        final List<byte[]> received = new ArrayList<>();
        Endpoint from;

        End(UdpSocket socket) {
            this.socket = socket;
            sender = new UdpSender(socket);
            receiver = new UdpReceiver(socket);
        }

        void send(List<byte[]> datagrams, Endpoint to) {
            datagrams.forEach(datagram -> sender.send(datagram, datagram.length, to, new Counters()));
            sender.flush();
        }

        void receiveUntil(BooleanSupplier done) throws IOException {
            try (Poller poller = new Poller(1)) {
                poller.watch(0, socket.descriptor());
                while (!done.getAsBoolean()) {
                    poller.await(Long.MAX_VALUE);
                    receiver.receive((datagram, length, source) -> {
                        received.add(Arrays.copyOf(datagram, length));
                        from = source;
                    });
                }
            }
        }

        @Override
        public void close() {
            sender.close();
            receiver.close();
            socket.close();
        }
    }

    @AutoClose
    private final End listener = new End(UdpSocket.listening(endpoint("", 0)));

    @AutoClose
    private final End caller = new End(UdpSocket.calling());

    UdpSocketTest() throws IOException {}

    @Test
    void trainsArriveAsTheDatagramsThatTheyWere() throws IOException {
        Random random = new Random(1);
        List<byte[]> datagrams = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
            byte[] datagram = new byte[i < 70 || random.nextBoolean() ? 1472 : 1 + random.nextInt(1472)];
            random.nextBytes(datagram);
            datagrams.add(datagram);
        }

        for (List<byte[]> half : List.of(datagrams.subList(0, 75), datagrams.subList(75, 150))) {
            caller.send(half, endpoint("127.0.0.1", listener.socket.port()));
            listener.receiveUntil(() -> listener.received.size() >= half.size());

            assertThat(listener.received).containsExactlyElementsOf(half);
            listener.received.clear();
        }
    }

    @Test
    void anAnswerComesFromTheAddressThatWasCalled() throws IOException {
        Endpoint called = endpoint("127.0.0.9", listener.socket.port());

        caller.send(List.of(new byte[1]), called);
        listener.receiveUntil(() -> listener.from != null);
        listener.send(List.of(new byte[1]), listener.from);
        caller.receiveUntil(() -> caller.from != null);

        assertThat(caller.from).isEqualTo(called);
    }

    @Test
    void aClosedPortIsNamedAndCostsNoLaterDatagram() throws IOException {
        try (UdpSocket elsewhere = UdpSocket.listening(endpoint("127.0.0.1", 0))) {
            caller.send(List.of(new byte[1]), endpoint("127.0.0.9", elsewhere.port()));
        }
        caller.send(List.of(new byte[2]), endpoint("127.0.0.1", listener.socket.port()));

        listener.receiveUntil(() -> !listener.received.isEmpty());
        caller.receiveUntil(() -> !caller.socket.lastError().isEmpty());
        assertThat(caller.socket.lastError()).isEqualTo("its UDP port is closed");
    }

    @Test
    void aPortThatIsTakenIsRefused() {
        assertThatIOException().isThrownBy(() -> UdpSocket.listening(endpoint("", listener.socket.port())));
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1, 192.0.2.1:7", "2001:db8:0:0:1:0:0:0, [2001:db8:0:0:1::]:7", "::1, [::1]:7", "'', [::]:7"})
    void anAddressIsWrittenAsIpWritesIt(String host, String written) throws IOException {
        assertThat(endpoint(host, 7)).hasToString(written);
    }

    private static Endpoint endpoint(String host, int port) throws IOException {
        return Resolver.resolve(new HostPort(host, port)).get(0);
    }
}
