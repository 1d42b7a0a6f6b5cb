package org.refrain.cli.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.cli.NeedsLab;
import org.refrain.common.stats.PeerState;
import org.refrain.lab.Await;
import org.refrain.lab.Daemon;
import org.refrain.lab.Lab;
import org.refrain.lab.Line;
import org.refrain.lab.Payloads;
import org.refrain.lab.Program;
import org.refrain.lab.UdpFlow;

/** What a daemon tells systemd, Prometheus and {@code stats --watch}. */
@NeedsLab
class MonitoringIT {
    @AutoClose
    private final Lab lab = new Lab();

    private final Line line = Line.direct(lab);
    private final int systemd = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0);

    @AfterEach
    void closeSocket() {
        Libc.close(systemd);
    }

    @Test
    void savingsReachEveryWatcher() throws IOException {
        Path socket = lab.directory().resolve("notify");
        byte[] address = Libc.unixAddress(socket.toString());
        Libc.check(Libc.bind(systemd, address, address.length), "bind");
        List<String> command = new ArrayList<>(List.of("env", "NOTIFY_SOCKET=" + socket));
        command.addAll(Commands.line(line.a(), "compressor --lan lan --wan wan --metrics 127.0.0.1:9885"));
        Program daemon = line.a().start(command);
        Daemon.start(line.b(), "decompressor").awaitInbound(PeerState.UP);
        awaitNotification("READY=1");
        Commands.awaitOutput(daemon, "outbound: up");

        // Not TCP: what it sends again after a stall is a repeat too, and would raise the savings past a half.
        try (UdpFlow flow = new UdpFlow(line, Line.CLIENT)) {
            IntStream.range(0, 50).forEach(seed -> flow.carry(Payloads.random(seed, 1400)));
            IntStream.range(0, 50).forEach(seed -> flow.carry(Payloads.random(seed, 1400)));
        }

        awaitNotification("WATCHDOG=1");
        awaitNotification("STATUS=outbound up, saved [34]\\d\\.\\d% of .*");
        assertThat(line.a().run("curl -sS --noproxy * http://127.0.0.1:9885/metrics"))
                .containsPattern("refrain_hits_total\\{direction=\"outbound\",link=\"compressor\"} [1-9]")
                .contains("refrain_forwarding{link=\"compressor\"} 1");
        Commands.awaitOutput(Commands.start(line.a(), "stats --name compressor --watch"), "bit/s |");
    }

    private void awaitNotification(String pattern) {
        try (NativeBuffer buffer = new NativeBuffer(1024)) {
            Await.until(
                    () -> {
                        int length = (int) Math.max(0, Libc.recv(systemd, buffer.address(), 1024, Libc.MSG_DONTWAIT));
                        return StandardCharsets.UTF_8
                                .decode(buffer.bytes().slice(0, length))
                                .toString()
                                .matches(pattern);
                    },
                    () -> "the notification " + pattern);
        }
    }
}
