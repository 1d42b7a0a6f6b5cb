package org.refrain.bench.endhost;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.refrain.bench.Markdown;
import org.refrain.common.settings.Sampling;
import org.refrain.common.settings.Search;
import org.refrain.endhost.cache.CacheSettings;
import org.refrain.endhost.credentials.Credentials;
import org.refrain.endhost.proxy.Proxy;
import org.refrain.endhost.proxy.ProxyCounter;
import org.refrain.endhost.proxy.ProxyLog;
import org.refrain.endhost.proxy.ProxySettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Sends the crawl's recorded bytes over loopback, and checks every one. They cross the proxy as one stream, as they do
 * zlib, and again with a connection for each page in turn, which adds the wait for each to open. The crawl is nearly
 * twice the size of the cache, so no page is still cached when it is sent again. The proxy uses TLS; the zlib stream has
 * no TLS, and no relay on either side.
 */
@Command(name = "proxy-speed", description = "The proxy's speed on loopback, beside a zlib level 6 stream.")
public final class ProxyBench implements Callable<Integer> {
    private static final double LEAST_SPEED_RATIO = 3;
    private static final int WARM_UP_ROUNDS = 15;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final ProxyLog LOG = new ProxyLog(event -> {}, warning -> {});

    @Option(names = "--scheme", description = "match or chunk.")
    private CacheSettings.Matching scheme = CacheSettings.DEFAULT.matching();

    @Option(names = "--sampler", description = "product, modp, maxp, fixed or samplebyte.")
    private Sampling sampler = CacheSettings.DEFAULT.search().sampling();

    @Option(names = "--period", description = "Mean bytes between samples.")
    private int period = CacheSettings.DEFAULT.search().period();

    @Option(names = "--rounds", description = "Measured rounds.")
    private int rounds = 15;

    private final ExecutorService sender = Executors.newSingleThreadExecutor();

    private record Run(double seconds, long wireBytes) {}

    @Override
    public Integer call() throws Exception {
        List<byte[]> pages = RecordedStreams.of(Path.of(System.getProperty("refrain.workloads"), "crawl.pcap"));
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        pages.forEach(joined::writeBytes);
        List<byte[]> stream = List.of(joined.toByteArray());
        Path keys = Files.createTempDirectory("refrain-keys");
        List<Path> credentials = Credentials.create(keys, 1);
        List<Run> streamRuns = new ArrayList<>();
        List<Run> pageRuns = new ArrayList<>();
        List<Run> zlibRuns = new ArrayList<>();
        try (ServerSocket origin = new ServerSocket(0, 1, ANY_PORT.getAddress());
                Proxy server = Proxy.server(
                        settings((InetSocketAddress) origin.getLocalSocketAddress(), credentials.get(0)), LOG);
                Proxy client = Proxy.client(settings(server.address(), credentials.get(1)), LOG)) {
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                throughProxy(stream, origin, client);
                throughProxy(pages, origin, client);
            }
            for (int round = 0; round < rounds; round++) {
                streamRuns.add(throughProxy(stream, origin, client));
                pageRuns.add(throughProxy(pages, origin, client));
                zlibRuns.add(throughZlib(stream, origin));
            }
        } finally {
            sender.shutdown();
            for (Path file : credentials) {
                Files.delete(file);
            }
            Files.delete(keys);
        }
        Run zlib = median(zlibRuns);
        Markdown.header("The crawl, through", "Saved", "MB/s", "Against zlib");
        report("zlib level 6, one stream", joined.size(), zlib, zlib);
        report("the proxy, one stream", joined.size(), median(streamRuns), zlib);
        report("the proxy, a connection for each page in turn", joined.size(), median(pageRuns), zlib);
        return zlib.seconds / median(streamRuns).seconds >= LEAST_SPEED_RATIO ? 0 : 1;
    }

    private static void report(String route, double bytes, Run run, Run zlib) {
        Markdown.row(
                "%s | %.1f%% | %.0f | %.2f",
                route,
                100 - 100 * (double) run.wireBytes / bytes,
                bytes / run.seconds / 1e6,
                zlib.seconds / run.seconds);
    }

    private Run throughProxy(List<byte[]> streams, ServerSocket origin, Proxy client) throws Exception {
        long wireBefore = client.status().get(ProxyCounter.RECEIVED_WIRE_BYTES);
        long startNs = System.nanoTime();
        Future<?> sending = sender.submit(() -> {
            for (byte[] stream : streams) {
                try (Socket socket = origin.accept()) {
                    socket.getOutputStream().write(stream);
                }
            }
            return null;
        });
        for (byte[] stream : streams) {
            try (Socket socket =
                    new Socket(ANY_PORT.getAddress(), client.address().getPort())) {
                expect(socket.getInputStream(), stream);
            }
        }
        sending.get();
        double seconds = (System.nanoTime() - startNs) / 1e9;
        return new Run(seconds, client.status().get(ProxyCounter.RECEIVED_WIRE_BYTES) - wireBefore);
    }

    private Run throughZlib(List<byte[]> streams, ServerSocket origin) throws Exception {
        Deflater deflater = new Deflater(6);
        Inflater inflater = new Inflater();
        long startNs = System.nanoTime();
        Future<?> sending = sender.submit(() -> {
            try (Socket socket = origin.accept();
                    OutputStream out = new DeflaterOutputStream(socket.getOutputStream(), deflater, BUFFER_BYTES)) {
                for (byte[] stream : streams) {
                    out.write(stream);
                }
            }
            return null;
        });
        try (Socket socket = new Socket(origin.getInetAddress(), origin.getLocalPort())) {
            InputStream in = new InflaterInputStream(socket.getInputStream(), inflater, BUFFER_BYTES);
            for (byte[] stream : streams) {
                expect(in, stream);
            }
            sending.get();
            return new Run((System.nanoTime() - startNs) / 1e9, deflater.getBytesWritten());
        } finally {
            inflater.end();
            deflater.end();
        }
    }

    private static void expect(InputStream in, byte[] stream) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        for (int at = 0; at < stream.length; ) {
            int count = in.read(buffer, 0, Math.min(buffer.length, stream.length - at));
            if (count < 0 || !Arrays.equals(buffer, 0, count, stream, at, at + count)) {
                throw new IOException("the stream arrived wrong or short after byte " + at);
            }
            at += count;
        }
    }

    private ProxySettings settings(InetSocketAddress remote, Path credentials) {
        CacheSettings usual = CacheSettings.DEFAULT;
        CacheSettings cache = new CacheSettings(
                usual.bytes(), scheme, new Search(sampler, usual.search().window(), period));
        return new ProxySettings(ANY_PORT, remote, credentials, cache, 1, 16, Duration.ofHours(1));
    }

    private static Run median(List<Run> runs) {
        return runs.stream()
                .sorted(Comparator.comparingDouble(Run::seconds))
                .toList()
                .get(runs.size() / 2);
    }
}
