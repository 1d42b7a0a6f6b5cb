package org.refrain.bench.sim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.link.Moment;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;
import org.refrain.common.stats.Counter;
import org.refrain.common.wire.ControlFrame;
import org.refrain.sim.link.LinkShape;

/** A near compressor and a far decompressor, 40 ms apart, for tests that tell one story each. */
abstract class LinkCase {
    static final long ROUND_TRIP = 40 * Moment.MILLISECOND;
    static final LinkShape CLEAN = LinkShape.unlimited(Duration.ofNanos(ROUND_TRIP / 2));
    static final long SECOND = Moment.SECOND;

    final Network network = new Network(1, CLEAN);
    final List<byte[]> delivered = new ArrayList<>();
    /** All that the near box sent, lost or not. */
    final List<byte[]> onWan = new ArrayList<>();

    int framesToLose;

    LinkCase() {
        network.near.role = Role.COMPRESSOR;
        network.far.role = Role.DECOMPRESSOR;
        network.far.lan = frame -> delivered.add(frame.toByteArray());
        network.forwardGate = frame -> {
            onWan.add(frame.toByteArray());
            return isControl(frame) || framesToLose == 0 || framesToLose-- < 0;
        };
    }

    @AfterEach
    void closeNetwork() {
        network.close();
    }

    /** Starts both boxes, and stores one payload, {@code random(-1)}. */
    void start(Scheme scheme) {
        network.near.encoding = Encoding.defaultFor(scheme);
        start();
    }

    void start() {
        network.start();

        send(random(-1), random(-1), random(-1), random(-1));
        network.run(2 * SECOND);
        delivered.clear();
    }

    /** Returns the bytes that the frames took on the WAN. */
    long send(byte[]... frames) {
        long before = sent(Counter.BYTES_OUT);
        for (byte[] frame : frames) {
            network.offer(network.near, Frame.copyOf(frame));
            network.run(Moment.MILLISECOND);
        }
        return sent(Counter.BYTES_OUT) - before;
    }

    long sent(Counter counter) {
        return network.sender().counters().get(counter);
    }

    long received(Counter counter) {
        return network.receiver().counters().get(counter);
    }

    static byte[] random(int seed) {
        return TestFrames.tcpFrame(80, TestText.random(seed, 1400));
    }

    /** The full-size frames that carry a file. */
    static byte[][] segments(byte[] file) {
        return IntStream.range(0, file.length / 1400)
                .mapToObj(i -> TestFrames.tcpFrame(80, Arrays.copyOfRange(file, i * 1400, (i + 1) * 1400)))
                .toArray(byte[][]::new);
    }

    static boolean isControl(Frame frame) {
        return frame.length() >= Ethernet.HEADER_BYTES && Ethernet.destination(frame) == ControlFrame.DESTINATION;
    }
}
