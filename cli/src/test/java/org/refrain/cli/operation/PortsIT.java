package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.stats.Counter;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Direction;
import org.refrain.lab.Download;
import org.refrain.lab.Frames;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.RawPort;
import org.refrain.lab.UdpFlow;

/** The corners of a port, on a lone daemon whose far end is a kernel bridge. */
@NeedsLab
class PortsIT {
    @AutoClose
    private static Lab lab;

    private static Line line;
    private static Daemon daemon;

    @BeforeAll
    static void startDaemon() {
        lab = new Lab();
        line = Line.direct(lab);
        line.b().bridge("lan", "wan");
        daemon = Daemon.start(line.a(), "bridge");
        line.awaitPing();
    }

    private static void assertCrosses(List<byte[]> frames) {
        try (RawPort server = new RawPort(line.server(), "eth");
                RawPort far = new RawPort(line.b(), "wan")) {
            frames.forEach(server::send);
            List<byte[]> arrived = new ArrayList<>();
            Await.until(
                    () -> {
                        far.arrived().stream().filter(Frames::isUnicast).forEach(arrived::add);
                        return arrived.size() >= frames.size();
                    },
                    () -> arrived.size() + " frames of " + frames.size() + " from " + daemon);
            assertThat(arrived).containsExactlyElementsOf(frames);
        }
    }

    @Test
    void headersCutAtAnyByteCross() {
        byte[] v4 = Frames.udp(new byte[40]);
        byte[] withOptions = v4.clone();
        withOptions[Ethernet.HEADER_BYTES] = 0x4F;
        byte[] v6 = Frames.ethernet(Ethernet.IPV6, Arrays.copyOf(HexFormat.of().parseHex("6000000000081140"), 68));

        for (byte[] frame : List.of(v4, withOptions, v6)) {
            assertCrosses(IntStream.rangeClosed(Ethernet.HEADER_BYTES, frame.length)
                    .mapToObj(length -> Arrays.copyOf(frame, length))
                    .toList());
        }
    }

    @Test
    void shortDatagramsMergedIntoOneFrameBelowTheMtuAreCutApart() {
        byte[] payloads = Payloads.random(1, 500);
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            flow.sendUnsegmented(payloads, 300);

            assertThat(flow.receive()).isEqualTo(Arrays.copyOfRange(payloads, 0, 300));
            assertThat(flow.receive()).isEqualTo(Arrays.copyOfRange(payloads, 300, 500));
        }
    }

    @Test
    void tcpInPiecesAbove64KilobytesIsSegmented() {
        line.server().ip("link set dev eth gso_max_size 185000");
        Direction before = daemon.outbound();

        Download.wanCost(line, Line.SERVER_V6, Payloads.random(2, 30_000_000));

        assertThat(daemon.outbound().since(before, Counter.DROP_TOO_LONG)).isZero();
        assertThat(daemon.outbound().since(before, Counter.DROP_OFFLOAD)).isZero();
    }

    @Test
    void overflowIsCountedAndLeavesNoFrameBehind() {
        long pid = daemon.program().pid();
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            flow.carry(new byte[1]);
            line.a().run("kill -STOP " + pid);
            IntStream.range(0, 30_000).forEach(i -> flow.send(new byte[100]));
            line.a().run("kill -CONT " + pid);
            Await.until(() -> daemon.outbound().get(Counter.DROP_KERNEL) > 0, daemon::toString);
        }
        line.awaitPing();

        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            assertThat(flow.carry(new byte[] {42})).containsExactly(42);
        }
    }

    @Test
    void raisingTheMtuThatTheWarningNamesMendsItWithoutARestart() {
        byte[] frame = Frames.ethernet(0x88B6, new byte[1500], Frames.SERVICE_TAG | 1);
        line.server().ip("link set dev eth mtu 1504");
        try (RawPort server = new RawPort(line.server(), "eth")) {
            server.send(frame);
        }
        line.server().ip("link set dev eth mtu 1500");
        Commands.awaitOutput(daemon.program(), "ip link set wan mtu 1504");

        line.a().ip("link set dev wan mtu 1504");
        Await.until(() -> !daemon.stats().contains("mtu 1504"), daemon::toString);
        line.server().ip("link set dev eth mtu 1504");
        assertCrosses(List.of(frame));
        line.server().ip("link set dev eth mtu 1500");
    }
}
