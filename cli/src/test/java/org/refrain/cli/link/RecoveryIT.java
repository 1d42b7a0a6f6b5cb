package org.refrain.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Direction;
import org.refrain.lab.EmulatedLink;
import org.refrain.lab.Fault;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Pair;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;
import org.refrain.sim.link.LinkShape;

/** Single faults, aimed at chosen frames of protocol 1. With {@code packet} a repeat is always a fingerprint. */
@NeedsLab
class RecoveryIT {
    /** Wang and Yu's two blocks with one MD5. They still collide after any common suffix. */
    private static final List<String> COLLIDING = List.of(
            "d131dd02c5e6eec4693d9a0698aff95c2fcab58712467eab4004583eb8fb7f8955ad340609f4b30283e488832571415a"
                    + "085125e8f7cdc99fd91dbdf280373c5bd8823e3156348f5bae6dacd436c919c6dd53e2b487da03fd02396306d248cda0"
                    + "e99f33420f577ee8ce54b67080a80d1ec69821bcb6a8839396f9652b6ff72a70",
            "d131dd02c5e6eec4693d9a0698aff95c2fcab50712467eab4004583eb8fb7f8955ad340609f4b30283e4888325f1415a"
                    + "085125e8f7cdc99fd91dbd7280373c5bd8823e3156348f5bae6dacd436c919c6dd53e23487da03fd02396306d248cda0"
                    + "e99f33420f577ee8ce54b67080280d1ec69821bcb6a8839396f965ab6ff72a70");

    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.sites(lab);
    private final EmulatedLink link = new EmulatedLink(line);

    @AutoClose
    private final RawPort server = new RawPort(line.server(), "eth");

    @AutoClose
    private final RawPort client = new RawPort(line.client(), "eth");

    private final byte[] frame = Frames.udp(Payloads.random(1, 1000));

    /** Each test has daemons of its own, since after one loss a compressor refers only to confirmed payloads. */
    private Pair pair;

    @BeforeEach
    void startDaemons() {
        link.reshape(LinkShape.of(100, 200), 0);
        pair = Pair.oneWay(line, "--scheme", "packet", "--protocol", "1");
    }

    @Test
    void repeatOfALostFirstCopyIsDeliveredAfterOneRepair() {
        awaitEncoding();
        AtomicBoolean lost = new AtomicBoolean();
        link.forward().setFault(Fault.losing(each -> Arrays.equals(each, frame) && !lost.getAndSet(true)));
        server.send(frame);
        server.send(frame);
        assertThat(client.receive(1)).containsExactly(frame);
        // Any further reject was sent before the frame was delivered.
        long rejects = pair.b().inbound().get(Counter.REJECTS);
        Await.until(() -> pair.a().outbound().get(Counter.REJECTS) == rejects, pair.a()::toString);
        awaitCount(pair.a()::outbound, Counter.REPAIRS);
    }

    @Test
    void repeatThatOvertakesItsFirstCopyIsDelivered() {
        awaitEncoding();
        List<byte[]> held = new ArrayList<>();
        link.forward().setFault((each, onward) -> {
            if (Arrays.equals(each, frame)) {
                held.add(each);
                return;
            }
            onward.accept(each);
            if (Frames.isEncoded(each)) {
                held.forEach(onward);
                held.clear();
            }
        });
        server.send(frame);
        server.send(frame);
        assertThat(client.receive(2)).containsExactly(frame, frame);
    }

    @Test
    void damagedEncodedFrameNeverComesOutWrong() {
        AtomicInteger encoded = new AtomicInteger();
        link.forward().setFault(Fault.watching(each -> {
            // Every other frame has one bit flipped, each time in another byte after the EtherType.
            int count = Frames.isEncoded(each) ? encoded.incrementAndGet() : 0;
            if (count % 2 == 1) {
                each[14 + count / 2 % (each.length - 14)] ^= 4;
            }
        }));
        for (int i = 0; i < 201; i++) {
            server.send(frame);
        }
        assertThat(client.receive(101)).containsOnly(frame);
        assertThat(encoded.get()).isGreaterThan(100);
    }

    @Test
    void payloadsWithOneMd5AreNeverConfused() {
        byte[] one = colliding(0);
        byte[] other = colliding(1);
        List<byte[]> frames = List.of(one, one, other, other, one, other);
        frames.forEach(server::send);
        assertThat(client.receive(frames.size())).containsExactlyElementsOf(frames);
        awaitCount(pair.a()::outbound, Counter.COLLISIONS);
    }

    @Test
    void collisionThatOnlyTheDecompressorSeesIsReportedBack() {
        byte[] one = colliding(0);
        byte[] other = colliding(1);
        link.forward().setFault((each, onward) -> {
            onward.accept(each);
            if (Arrays.equals(each, one)) {
                onward.accept(other);
            }
        });
        server.send(one);
        assertThat(client.receive(2)).containsExactly(one, other);
        awaitCount(pair.a()::outbound, Counter.COLLISIONS);
        link.heal();
        server.send(one);
        assertThat(client.receive(1)).containsExactly(one);
    }

    private static byte[] colliding(int which) {
        return Frames.udp(Arrays.copyOf(HexFormat.of().parseHex(COLLIDING.get(which)), 800));
    }

    /** After a pause, a compressor passes frames unchanged until its peer has answered again. */
    private void awaitEncoding() {
        byte[] other = Frames.udp(Payloads.random(100, 1000));
        AtomicBoolean encoded = new AtomicBoolean();
        link.forward().setFault(Fault.watching(each -> encoded.compareAndSet(false, Frames.isEncoded(each))));
        Await.until(
                () -> {
                    server.send(other);
                    client.receive(1);
                    return encoded.get();
                },
                pair::toString);
    }

    private static void awaitCount(Supplier<Direction> direction, Counter counter) {
        Await.until(() -> direction.get().get(counter) > 0, () -> counter + " in " + direction.get());
        assertThat(direction.get().get(counter)).isOne();
    }
}
