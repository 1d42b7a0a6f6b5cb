package org.refrain.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One TCP connection from a line's server to its client, which checks each byte that arrives. */
public final class Download implements AutoCloseable {
    private final SocketChannel sender;
    private final SocketChannel receiver;
    private final long length;
    private final AtomicLong received = new AtomicLong();
    private final CompletableFuture<Long> endNs = new CompletableFuture<>();
    private final long startNs;
    private volatile long lastArrivalNs;
    private volatile long longestPauseNs;

    /**
     * Connects, and sends in the background.
     *
     * @param content called once for each end, and must give both the same bytes
     */
    public Download(Line line, String serverAddress, Supplier<Payloads> content, long length) {
        this(line, serverAddress, content, length, UnaryOperator.identity());
    }

    private Download(
            Line line,
            String serverAddress,
            Supplier<Payloads> content,
            long length,
            UnaryOperator<InetSocketAddress> relay) {
        this.length = length;
        try (ServerSocketChannel listener = line.server().enter(ServerSocketChannel::open)) {
            listener.bind(new InetSocketAddress(serverAddress, 0));
            receiver = line.client().enter(SocketChannel::open);
            InetSocketAddress entrance = relay.apply((InetSocketAddress) listener.getLocalAddress());
            receiver.socket().connect(entrance, (int) Await.PATIENCE.toMillis());
            sender = listener.accept();
            // Closing aborts, so that no unsent bytes trickle into whatever is measured next.
            sender.setOption(StandardSocketOptions.SO_LINGER, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Payloads sent = content.get();
        Payloads expected = content.get();
        startNs = System.nanoTime();
        lastArrivalNs = startNs;
        inBackground(() -> send(sent));
        inBackground(() -> receive(expected));
    }

    /** A download that goes on until it is closed. */
    public static Download endless(Line line, Supplier<Payloads> content) {
        return new Download(line, Line.SERVER, content, Long.MAX_VALUE);
    }

    /** The same through a relay, which is given the server's address and returns the one to connect to. */
    public static Download endless(Line line, Supplier<Payloads> content, UnaryOperator<InetSocketAddress> relay) {
        return new Download(line, Line.SERVER, content, Long.MAX_VALUE, relay);
    }

    /** Begins to download the content once, over IPv4. */
    public static Download of(Line line, byte[] content) {
        return new Download(line, Line.SERVER, () -> Payloads.repeating(content), content.length);
    }

    /** Downloads the content over IPv4, and returns the bytes that crossed the WAN meanwhile. */
    public static long wanCost(Line line, byte[] content) {
        return wanCost(line, Line.SERVER, content);
    }

    public static long wanCost(Line line, String serverAddress, byte[] content) {
        long before = line.wanBytes();
        try (Download download = new Download(line, serverAddress, () -> Payloads.repeating(content), content.length)) {
            download.awaitEnd();
        }
        return line.wanBytes() - before;
    }

    /** The bytes that have arrived so far. Throws if one was wrong, or if the connection broke. */
    public long received() {
        endNs.getNow(0L);
        return received.get();
    }

    /** The longest time so far in which nothing arrived. */
    public Duration longestPause() {
        long sinceNs = lastArrivalNs;
        return Duration.ofNanos(Math.max(longestPauseNs, System.nanoTime() - sinceNs));
    }

    public void forgetPauses() {
        longestPauseNs = 0;
    }

    /** Waits for the last byte as long as bytes keep coming, and returns the time taken. */
    public Duration awaitEnd() {
        while (!endNs.isDone()) {
            long before = received.get();
            Await.until(
                    () -> endNs.isDone() || received.get() > before,
                    () -> "a download, at byte " + received + " of " + length);
        }
        return Duration.ofNanos(endNs.join() - startNs);
    }

    @Override
    public void close() {
        try (receiver) {
            sender.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void send(Payloads content) throws IOException {
        long left = length;
        while (left > 0) {
            ByteBuffer bytes = content.next();
            left -= sender.write(bytes.limit((int) Math.min(bytes.limit(), left)));
        }
    }

    private void receive(Payloads content) throws IOException {
        ByteBuffer arrived = ByteBuffer.allocateDirect(1 << 18);
        ByteBuffer expected = content.next();
        while (received.get() < length) {
            if (!expected.hasRemaining()) {
                expected = content.next();
            }
            int count = receiver.read(arrived.clear().limit(Math.min(arrived.capacity(), expected.remaining())));
            if (count < 0 || !arrived.flip().equals(expected.slice(expected.position(), count))) {
                throw new IOException("wrong or missing bytes after the first " + received);
            }
            expected.position(expected.position() + count);
            received.addAndGet(count);
            longestPauseNs = longestPause().toNanos();
            lastArrivalNs = System.nanoTime();
        }
        endNs.complete(System.nanoTime());
    }

    private void inBackground(Transfer transfer) {
        Thread thread = new Thread(() -> {
            try {
                transfer.run();
            } catch (IOException e) {
                endNs.completeExceptionally(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private interface Transfer {
        void run() throws IOException;
    }
}
