package org.refrain.cli.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.refrain.cli.NeedsLab;
import org.refrain.lab.Await;
import org.refrain.lab.Checkout;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Program;

/** The proxy's commands as an operator runs them. */
@NeedsLab
class ProxyIT {
    private final Lab lab = new Lab();
    private final Host host = lab.host("host");
    private final Path dir = lab.directory();

    @AfterEach
    void closeLab() {
        lab.close();
    }

    @Test
    void configuredPairReportsItsSavingsAndAKilledClientResetsItsConnections() throws IOException {
        assertThat(refrain("proxy credentials " + dir).awaitSuccess()).contains("server.pem", "client.pem");
        Program server =
                daemon("server", "near", "listen = [::1]:7000\ntarget = localhost:80\nmetrics = 127.0.0.1:9885");
        Program client = daemon("client", "far", "listen = 127.0.0.1:8080\nserver = [::1]:7000\ncache = 1 MB");

        try (ServerSocket target = host.enter(() -> new ServerSocket(80));
                Socket application = host.enter(() -> new Socket(InetAddress.getLoopbackAddress(), 8080));
                Socket accepted = target.accept()) {
            accepted.getOutputStream().write(new byte[100_000]);
            assertThat(application.getInputStream().readNBytes(100_000)).isEqualTo(new byte[100_000]);

            assertThat(refrain("stats --name far --run-dir " + dir).awaitSuccess())
                    .contains("far: proxy-client", "TLS 1.3", "1 up with 2.0 MiB of caches", "1 open")
                    .containsPattern("received +100.0 kB as .*, saved 9\\d");
            assertThat(host.run("curl --silent --noproxy 127.0.0.1 http://127.0.0.1:9885/metrics"))
                    .contains("refrain_proxy_sent_payload_bytes_total{link=\"near\"} 100000")
                    .contains("refrain_proxy_connections{link=\"near\"} 1");

            client.kill();
            assertThatThrownBy(() -> application.getInputStream().read()).hasMessageContaining("reset");
            assertThatThrownBy(() -> accepted.getInputStream().read()).hasMessageContaining("reset");
        }
        assertThat(refrain("stats --json --run-dir " + dir).awaitSuccess())
                .contains("\"links_failed\":1", "\"last_problem\":\"lost the link");
        assertThat(server.terminate()).isZero();
    }

    @Test
    void clearTextHasToBeAskedFor() {
        Program refused = refrain("proxy server --listen 127.0.0.1:7000 --target 127.0.0.1:80");
        assertThat(refused.awaitExit()).isEqualTo(2);
        assertThat(refused.output()).hasLineCount(1).contains("refrain proxy credentials", "--plaintext");
    }

    private Program daemon(String end, String name, String settings) throws IOException {
        Path config = Files.writeString(dir.resolve(name + ".conf"), settings + "\ncredentials = " + end + ".pem\n");
        Program daemon = refrain("proxy " + end + " --config " + config + " --run-dir " + dir);
        Await.until(() -> daemon.output().contains("listening on"), daemon::toString);
        return daemon;
    }

    private Program refrain(String arguments) {
        return host.start(Checkout.refrain(List.of(arguments.split(" "))));
    }
}
