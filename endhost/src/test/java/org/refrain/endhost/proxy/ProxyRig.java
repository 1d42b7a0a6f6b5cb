package org.refrain.endhost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.refrain.endhost.cache.CacheSettings;
import org.refrain.lab.Await;

/** A target and any number of proxies on loopback. Closing it closes all that it made. */
final class ProxyRig {
    static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

    private static final int PATIENCE_MS = 20_000;

    final ServerSocket target;
    final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    CacheSettings cache = CacheSettings.DEFAULT;
    int maxClients = 4;
    int maxConnections = 1024;
    Duration idleTimeout = Duration.ofHours(1);

    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private final ExecutorService background = Executors.newCachedThreadPool();
    private final ProxyLog log = new ProxyLog(event -> {}, warnings::add);

    /** Both sockets of one connection through the proxy. */
    record Call(Socket application, Socket target) {}

    ProxyRig() throws IOException {
        target = own(new ServerSocket(0, 1024, ANY_PORT.getAddress()));
        target.setSoTimeout(PATIENCE_MS);
    }

    Proxy server(InetSocketAddress listen, @Nullable Path credentials) {
        return own(
                Proxy.server(settings(listen, (InetSocketAddress) target.getLocalSocketAddress(), credentials), log));
    }

    Proxy client(InetSocketAddress server, @Nullable Path credentials) {
        return own(Proxy.client(settings(ANY_PORT, server, credentials), log));
    }

    Socket connect(Proxy proxy) throws IOException {
        Socket socket = own(new Socket());
        socket.setSoTimeout(PATIENCE_MS);
        socket.connect(proxy.address());
        return socket;
    }

    Socket accept() throws IOException {
        Socket socket = own(target.accept());
        socket.setSoTimeout(PATIENCE_MS);
        return socket;
    }

    Call call(Proxy client) throws IOException {
        return new Call(connect(client), accept());
    }

    CompletableFuture<Void> writeInBackground(Socket socket, byte[] bytes) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        socket.getOutputStream().write(bytes);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                background);
    }

    void assertCarries(Socket from, Socket to, byte[] bytes) throws IOException {
        CompletableFuture<Void> writing = writeInBackground(from, bytes);
        assertReads(to, bytes);
        writing.join();
    }

    static void assertReads(Socket socket, byte[] bytes) throws IOException {
        assertThat(Arrays.mismatch(socket.getInputStream().readNBytes(bytes.length), bytes))
                .as("the first wrong or missing byte")
                .isEqualTo(-1);
    }

    static void assertReset(Socket socket) {
        assertThatThrownBy(() -> socket.getInputStream().readAllBytes()).hasMessageContaining("reset");
    }

    /** The reset may come so soon that it is connecting that fails. */
    void assertRefuses(Proxy client) {
        assertThatThrownBy(() -> connect(client).getInputStream().read()).hasMessageContaining("reset");
    }

    static void await(Proxy proxy, ProxyCounter counter, long value) {
        Await.until(() -> proxy.status().get(counter) == value, () -> counter + " " + value + " in " + proxy.status());
    }

    void awaitWarning(String part) {
        Await.until(() -> warnings.stream().anyMatch(line -> line.contains(part)), () -> part + " in " + warnings);
    }

    void close() throws Exception {
        for (AutoCloseable each : owned) {
            each.close();
        }
        background.shutdown();
    }

    private ProxySettings settings(InetSocketAddress listen, InetSocketAddress remote, @Nullable Path credentials) {
        return new ProxySettings(listen, remote, credentials, cache, maxClients, maxConnections, idleTimeout);
    }

    private <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }
}
