package org.refrain.appliance.service;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One exchange of lines on a control socket. It has a deadline, so that neither side can hang the other. */
final class Conversation implements AutoCloseable {
    /** Room for the status of some thousands of spokes. */
    private static final int MAX_LINE_BYTES = 32 << 20;

    private final SocketChannel channel;
    private final Selector selector;
    private final long deadlineNs;

    Conversation(SocketChannel channel, Duration patience) throws IOException {
        this.channel = channel;
        channel.configureBlocking(false);
        selector = Selector.open();
        deadlineNs = System.nanoTime() + patience.toNanos();
    }

    static Conversation with(Path socket, Duration patience) throws IOException {
        Conversation conversation = new Conversation(SocketChannel.open(StandardProtocolFamily.UNIX), patience);
        try {
            // A Unix socket connects or fails at once.
            conversation.channel.connect(UnixDomainSocketAddress.of(socket));
            return conversation;
        } catch (IOException e) {
            conversation.close();
            throw e;
        }
    }

    /** False for the socket file that a killed daemon leaves behind. */
    static boolean isListening(Path socket) {
        try {
            with(socket, Duration.ZERO).close();
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    void say(String line) throws IOException {
        ByteBuffer bytes = StandardCharsets.UTF_8.encode(line + "\n");
        for (channel.write(bytes); bytes.hasRemaining(); channel.write(bytes)) {
            await(SelectionKey.OP_WRITE);
        }
    }

    String hear() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 << 10);
        while (bytes.position() == 0 || bytes.get(bytes.position() - 1) != '\n') {
            await(SelectionKey.OP_READ);
            if (!bytes.hasRemaining() && bytes.capacity() < MAX_LINE_BYTES) {
                bytes = ByteBuffer.allocate(2 * bytes.capacity()).put(bytes.flip());
            }
            if (!bytes.hasRemaining() || channel.read(bytes) < 0) {
                throw new EOFException("the line has no end");
            }
        }
        return StandardCharsets.UTF_8.decode(bytes.flip()).toString().strip();
    }

    private void await(int readiness) throws IOException {
        long millis = TimeUnit.NANOSECONDS.toMillis(deadlineNs - System.nanoTime());
        if (millis <= 0) {
            throw new SocketTimeoutException("timed out");
        }
        channel.register(selector, readiness);
        selector.select(key -> {}, millis);
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            selector.close();
        }
    }
}
