package org.refrain.endhost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.refrain.common.TestText.random;
import static org.refrain.endhost.Prose.about;
import static org.refrain.endhost.proxy.ProxyRig.ANY_PORT;
import static org.refrain.endhost.proxy.ProxyRig.assertReads;
import static org.refrain.endhost.proxy.ProxyRig.assertReset;
import static org.refrain.endhost.proxy.ProxyRig.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.common.Failure;
import org.refrain.endhost.cache.CacheSettings;
import org.refrain.endhost.credentials.Credentials;
import org.refrain.endhost.proxy.ProxyRig.Call;
import org.refrain.lab.Await;

/** What applications see through a client and a server. */
class ProxyTest {
    @TempDir
    static Path keys;

    private ProxyRig rig;
    private Proxy server;
    private Proxy client;

    @BeforeAll
    static void makeCredentials() {
        Credentials.create(keys, 1);
    }

    @BeforeEach
    void start() throws IOException {
        rig = new ProxyRig();
        startBoth();
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void singleBytesCrossWithoutWaitingForMore() throws IOException {
        Call call = rig.call(client);
        for (int i = 0; i < 1000; i++) {
            rig.assertCarries(call.target(), call.application(), random(i, 1));
            rig.assertCarries(call.application(), call.target(), random(-i, 1));
        }
    }

    @ParameterizedTest
    @EnumSource(CacheSettings.Matching.class)
    void cacheIsKeptAcrossConnectionsInBothDirections(CacheSettings.Matching matching) throws IOException {
        rig.cache = new CacheSettings(16 << 20, matching, CacheSettings.DEFAULT.search());
        startBoth();
        // Longer than zstd's window, so only the cache can find the repeat.
        byte[] file = random(1, 4_000_000);
        for (int round = 0; round < 2; round++) {
            Call call = rig.call(client);
            rig.assertCarries(call.target(), call.application(), file);
            rig.assertCarries(call.application(), call.target(), file);
            call.application().close();
            call.target().close();
            await(client, ProxyCounter.CONNECTIONS, 0);
        }
        for (Proxy end : List.of(server, client)) {
            assertThat(end.status().get(ProxyCounter.SENT_PAYLOAD_BYTES)).isEqualTo(8_000_000);
            // Chunks are cut differently when load changes the effort between the rounds.
            assertThat(end.status().get(ProxyCounter.SENT_WIRE_BYTES))
                    .isBetween(4_000_000L, matching == CacheSettings.Matching.MATCH ? 4_200_000L : 7_800_000L);
            assertThat(end.status().get(ProxyCounter.CONNECTIONS_RESET)).isZero();
        }
    }

    @Test
    void twoHundredConnectionsAtOnceEachGetTheirOwnBytes() throws IOException {
        rig.cache = CacheSettings.DEFAULT.withBytes(300_000);
        client = rig.client(server.address(), keys.resolve("client.pem"));
        List<Call> calls = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            calls.add(rig.call(client));
        }
        List<CompletableFuture<Void>> writers = IntStream.range(0, 200)
                .mapToObj(i -> rig.writeInBackground(calls.get(i).target(), about(i % 50, 200_000 + i)))
                .toList();
        for (int i = 0; i < 200; i++) {
            assertReads(calls.get(i).application(), about(i % 50, 200_000 + i));
        }
        writers.forEach(CompletableFuture::join);
        assertThat(client.status().get(ProxyCounter.CACHE_BYTES)).isEqualTo(2 * 300_000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void halfClosedConnectionStillCarriesTheOtherWay(boolean applicationFirst) throws IOException {
        Call call = rig.call(client);
        Socket first = applicationFirst ? call.application() : call.target();
        Socket second = applicationFirst ? call.target() : call.application();
        first.getOutputStream().write(random(1, 1000));
        first.shutdownOutput();
        assertThat(second.getInputStream().readAllBytes()).isEqualTo(random(1, 1000));

        rig.writeInBackground(second, random(2, 1_000_000)).join();
        second.close();

        assertReads(first, random(2, 1_000_000));
        assertThat(first.getInputStream().read()).isEqualTo(-1);
        await(server, ProxyCounter.CONNECTIONS, 0);
        await(client, ProxyCounter.CONNECTIONS, 0);
    }

    @Test
    void connectionThatEndsBeforeTheTargetAcceptsIsDeliveredWhole() throws IOException {
        try (Socket application = rig.connect(client)) {
            application.getOutputStream().write(random(1, 5000));
        }
        assertThat(rig.accept().getInputStream().readAllBytes()).isEqualTo(random(1, 5000));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void resetArrivesAsAResetAfterTheLastWords(boolean byApplication) throws IOException {
        Call call = rig.call(client);
        Socket quitter = byApplication ? call.application() : call.target();
        Socket other = byApplication ? call.target() : call.application();
        rig.assertCarries(other, quitter, random(1, 10));
        quitter.getOutputStream().write(random(2, 100));
        quitter.setSoLinger(true, 0);
        quitter.close();

        assertReads(other, random(2, 100));
        assertReset(other);
    }

    @Test
    void abortedDownloadStopsTheSenderAndCompletesWhenRepeated() throws IOException {
        byte[] file = random(1, 30_000_000);
        Call aborted = rig.call(client);
        CompletableFuture<Void> sending = rig.writeInBackground(aborted.target(), file);
        assertReads(aborted.application(), Arrays.copyOf(file, 1_000_000));
        aborted.application().close();
        assertThatThrownBy(() -> sending.get(20, TimeUnit.SECONDS)).hasCauseInstanceOf(UncheckedIOException.class);

        Call repeated = rig.call(client);
        rig.assertCarries(repeated.target(), repeated.application(), file);
        assertThat(rig.warnings).isEmpty();
    }

    @Test
    void readerThatStopsHoldsBackOnlyItsOwnSender() throws IOException {
        byte[] file = new byte[60_000_000];
        Call stalled = rig.call(client);
        CompletableFuture<Void> sending = rig.writeInBackground(stalled.target(), file);
        Call other = rig.call(client);

        rig.assertCarries(other.target(), other.application(), file);

        assertThat(sending).isNotDone();
        assertThat(server.status().get(ProxyCounter.SENT_PAYLOAD_BYTES) - file.length)
                .isLessThan(20_000_000);
        assertReads(stalled.application(), file);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void restartResetsOpenConnectionsAndNewOnesWork(boolean ofServer) throws IOException {
        Call before = rig.call(client);
        rig.assertCarries(before.target(), before.application(), random(1, 100_000));
        InetSocketAddress address = server.address();

        (ofServer ? server : client).close();
        assertReset(before.application());
        assertReset(before.target());
        if (ofServer) {
            server = rig.server(address, keys.resolve("server.pem"));
        } else {
            client = rig.client(address, keys.resolve("client.pem"));
        }

        Call after = rig.call(client);
        rig.assertCarries(after.target(), after.application(), random(1, 100_000));
    }

    @Test
    void absentTargetOrServerIsAResetAndIsNamed() throws IOException {
        rig.target.close();
        rig.assertRefuses(client);
        rig.awaitWarning("cannot reach the target 127.0.0.1:" + rig.target.getLocalPort() + ": Connection refused");

        server.close();
        await(client, ProxyCounter.LINKS, 0);
        rig.assertRefuses(client);
        rig.awaitWarning("check that the server runs");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void connectionBeyondTheLimitIsRefusedUntilAnotherEnds(boolean atServer) throws IOException {
        rig.maxConnections = atServer ? 1 : 9;
        server = rig.server(ANY_PORT, null);
        rig.maxConnections = atServer ? 9 : 1;
        client = rig.client(server.address(), null);
        Call first = rig.call(client);

        rig.assertRefuses(client);
        rig.awaitWarning("--max-connections");

        first.application().close();
        first.target().close();
        await(server, ProxyCounter.CONNECTIONS, 0);
        await(client, ProxyCounter.CONNECTIONS, 0);
        Call second = rig.call(client);
        rig.assertCarries(second.application(), second.target(), random(1, 10));
    }

    @Test
    void clientBeyondTheLimitIsToldWhy() {
        rig.maxClients = 1;
        startBoth();
        await(client, ProxyCounter.LINKS, 1);

        Proxy extra = rig.client(server.address(), keys.resolve("client.pem"));

        await(extra, ProxyCounter.LINKS_FAILED, 1);
        assertThat(extra.status().problem()).asString().contains("--max-clients");
    }

    @Test
    void idleCachesAreDroppedButNotUnderAQuietConnection() throws IOException {
        rig.idleTimeout = Duration.ofSeconds(1);
        server = rig.server(ANY_PORT, null);
        rig.idleTimeout = Duration.ofHours(1);
        client = rig.client(server.address(), null);
        await(client, ProxyCounter.LINKS_EXPIRED, 1);
        await(client, ProxyCounter.CACHE_BYTES, 0);
        await(server, ProxyCounter.CACHE_BYTES, 0);

        Call quiet = rig.call(client);
        Await.sleep(Duration.ofMillis(1500));
        rig.assertCarries(quiet.application(), quiet.target(), random(1, 10));
        assertThat(rig.warnings).isEmpty();
    }

    @Test
    void portInUseIsNamed() {
        assertThatThrownBy(() -> rig.server(server.address(), null))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("already in use", "--listen");
    }

    private void startBoth() {
        server = rig.server(ANY_PORT, keys.resolve("server.pem"));
        client = rig.client(server.address(), keys.resolve("client.pem"));
    }
}
