package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.refrain.cli.release.Releases.CURRENT;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.refrain.cli.NeedsLab;
import org.refrain.common.TestFrames;
import org.refrain.common.TestText;
import org.refrain.lab.Await;
import org.refrain.lab.Build;
import org.refrain.lab.Host;
import org.refrain.lab.Lab;
import org.refrain.lab.Program;

/** A released proxy at one end and this code at the other, on two hosts, with the cable between them measured. */
@NeedsLab
class MixedProxyIT {
    private static final int PATIENCE_MS = (int) Await.PATIENCE.toMillis();

    @AutoClose
    private final Lab lab = new Lab();

    private final Host near = lab.host("near");
    private final Host far = lab.host("far");
    private final Path folder = lab.directory();

    static Stream<Arguments> ends() {
        return Releases.all().stream()
                .flatMap(release -> Stream.of(Arguments.of(release, CURRENT), Arguments.of(CURRENT, release)));
    }

    /** The server makes the credentials, so each version reads the other's. Each end searches in its own way. */
    @ParameterizedTest(name = "server: {0}, client: {1}")
    @MethodSource("ends")
    void bytesAreExactAndRepeatsShrinkInBothDirections(Build server, Build client) throws IOException {
        lab.cable(near, "eth", far, "eth");
        near.ip("address add 192.0.2.1/24 dev eth");
        far.ip("address add 192.0.2.2/24 dev eth");
        Releases.run(lab, server, "proxy", "credentials", folder);
        start(far, server, "server", "--listen=192.0.2.2:7000 --target=127.0.0.1:80");
        start(near, client, "client", "--listen=127.0.0.1:8080 --server=192.0.2.2:7000 --scheme=chunk");

        try (ServerSocket target = far.enter(() -> new ServerSocket(80));
                Socket application = near.enter(() -> new Socket(InetAddress.getLoopbackAddress(), 8080))) {
            target.setSoTimeout(PATIENCE_MS);
            try (Socket service = target.accept()) {
                assertRepeatShrinks(application, service, far, 1);
                assertRepeatShrinks(service, application, near, 2);

                application.shutdownOutput();
                assertThat(service.getInputStream().read()).isEqualTo(-1);
            }
        }
    }

    private void start(Host host, Build build, String end, String addresses) {
        String words =
                "proxy %s %s --credentials=%s/%s.pem --run-dir=%s".formatted(end, addresses, folder, end, folder);
        Program proxy = host.start(build.command(List.of(words.split(" "))));
        Await.until(() -> proxy.output().contains("listening on"), proxy::toString);
    }

    private static void assertRepeatShrinks(Socket from, Socket to, Host receiver, long seed) throws IOException {
        byte[] content = TestFrames.join(TestText.random(seed, 400_000), TestText.of(seed, 100_000));
        assertThat(bytesOnCable(from, to, receiver, content)).isGreaterThan(400_000);
        assertThat(bytesOnCable(from, to, receiver, content)).isLessThan(100_000);
    }

    private static long bytesOnCable(Socket from, Socket to, Host receiver, byte[] content) throws IOException {
        long before = receiver.receivedBytes("eth");
        CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
            try {
                from.getOutputStream().write(content);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        to.setSoTimeout(PATIENCE_MS);
        assertThat(to.getInputStream().readNBytes(content.length)).isEqualTo(content);
        sending.join();
        return receiver.receivedBytes("eth") - before;
    }
}
