package org.refrain.cli.offload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.linux.Poller;
import org.refrain.appliance.port.Port;
import org.refrain.cli.NeedsLab;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;
import org.refrain.lab.Await;
import org.refrain.lab.Frames;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;

/** Two ports on one cable. It makes no difference which thread hands the frames to the kernel. */
@NeedsLab
class SendingPortIT {
    private static final int ETHER_TYPE = 0x9999;

    @AutoClose
    private final Lab lab = new Lab();

    private final Host box = lab.host("box");
    private final Counters leaving = new Counters();
    private final List<Integer> received = new ArrayList<>();
    private final Port near;
    private final Port far;
    private long arrivalNs;

    SendingPortIT() {
        box.run("ip link add near type veth peer name far");
        box.run("ip link set near up");
        box.run("ip link set far up");
        near = open("near", leaving);
        far = open("far", new Counters());
    }

    @AfterEach
    void closePorts() {
        box.enter(() -> {
            near.close();
            far.close();
            return true;
        });
    }

    @Test
    void framesLeaveOnceAndInOrderAsTheThreadsTakeTurns() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        // No more than the far port's ring holds.
        int frames = 3000;
        for (int number = 0; number < frames; number++) {
            near.accept(numbered(number, random.nextInt(46, 1501)));
            if (random.nextInt(50) == 0) {
                near.flush();
            }
            if (random.nextInt(200) == 0) {
                near.shareWork(random.nextBoolean());
            }
        }
        near.flush();
        receive(frames);

        assertThat(received).isEqualTo(IntStream.range(0, frames).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void frameThatIsTooLongIsCountedAndCostsNoOther(boolean shared) throws IOException {
        near.shareWork(shared);
        near.accept(numbered(0, 100));
        Frame tooLong = numbered(1, 1600);
        tooLong.setReceipt(77);
        near.accept(tooLong);
        near.accept(numbered(2, 100));
        near.flush();
        near.release();
        receive(2);
        List<Long> receipts = new ArrayList<>();
        near.takeRefused(receipts::add);

        assertThat(received).containsExactly(0, 2);
        assertThat(receipts).containsExactly(77L);
        assertThat(leaving.get(Counter.DROP_TOO_LONG)).isEqualTo(1);
    }

    @Test
    void frameThatWaitsKeepsTheTimeOfItsArrival() throws IOException {
        long beforeNs = System.nanoTime();
        near.accept(numbered(0, 100));
        near.flush();
        Await.sleep(Duration.ofMillis(300));
        long readNs = System.nanoTime();
        receive(1);

        // The kernel's stamps have microseconds, on another clock.
        assertThat(arrivalNs).isBetween(beforeNs - 50_000_000, readNs - 100_000_000);
    }

    private Port open(String name, Counters counters) {
        return box.enter(() -> {
            Port port = new Port(name, new Counters(), counters);
            port.open();
            return port;
        });
    }

    private static Frame numbered(int number, int bytes) {
        return Frame.copyOf(Frames.ethernet(
                ETHER_TYPE, ByteBuffer.allocate(bytes).putInt(number).array()));
    }

    private void receive(int frames) throws IOException {
        try (Poller poller = new Poller(1)) {
            do {
                far.receive(frame -> {
                    ByteBuffer bytes = ByteBuffer.wrap(frame.bytes());
                    if (bytes.getChar(12) == ETHER_TYPE) {
                        received.add(bytes.getInt(14));
                        arrivalNs = far.arrivalNs(System.nanoTime());
                    }
                });
                poller.watch(0, far.socket());
                poller.await(received.size() < frames ? Duration.ofSeconds(10).toNanos() : 0);
            } while (poller.isReady(0));
        }
    }
}
